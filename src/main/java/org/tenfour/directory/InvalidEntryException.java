package org.tenfour.directory;

/** An entry that cannot be stored as it was given. The message quotes no secret. */
public final class InvalidEntryException extends RuntimeException {
  private final String path;

  InvalidEntryException(String path, String cause) {
    super(path + ": " + cause);
    this.path = path;
  }

  /** The JSON path of the bad field, such as $.members[2].priority. */
  public String path() {
    return path;
  }
}
