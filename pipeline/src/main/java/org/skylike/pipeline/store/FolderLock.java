package org.skylike.pipeline.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.files.Folder;

/**
 * Keeps a second process out of a local folder. The operating system frees the lock however its
 * holder ends, so none is ever stale. Object stores have no such lock.
 */
public final class FolderLock {
  private FolderLock() {}

  /**
   * Creates the folder and holds it until the result is closed.
   *
   * @throws BadInputException if it cannot be written, or another process holds it
   */
  public static Closeable take(String location) throws IOException {
    Folder folder = new Folder(location);
    folder.requireWritable();
    if (folder.localPath().isEmpty()) {
      return () -> {};
    }
    FileChannel file = FileChannel.open(folder.localPath().get().resolve(".lock"), CREATE, WRITE);
    if (isHeld(file)) {
      file.close();
      throw new BadInputException(
          "Another skylike is writing to " + folder + ". Wait for it, or name another folder.");
    }
    return file;
  }

  private static boolean isHeld(FileChannel file) {
    try {
      return file.tryLock() == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    } catch (IOException noLocks) {
      // Lustre and NFS are often mounted without locks. Every write still checks whose run it is.
      return false;
    }
  }
}
