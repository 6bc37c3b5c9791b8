package org.tenfour.directory;

/** The read side of the directory. Each commit fires a {@link DirectoryChanged} CDI event. */
public interface Directory {
  /** The latest committed state. Never touches the database. */
  DirectoryView view();
}
