package org.skylike.pipeline.files;

import java.io.IOException;

/**
 * A disk or a bucket failed, and trying again did not help. No input is to blame, so it fails the
 * step and not the run, and a runner may repeat the step. The message names the file.
 */
public final class StorageException extends IOException {
  private static final long serialVersionUID = 1;

  StorageException(String message, IOException cause) {
    super(message, cause);
  }
}
