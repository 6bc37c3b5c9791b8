package org.tenfour.settings;

/** A setting that cannot be used. The message is one line that names the key and the cause. */
public final class SettingsException extends RuntimeException {
  public SettingsException(String line) {
    super(line);
  }
}
