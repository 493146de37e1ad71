package org.skylike.pipeline.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.schemas.Run;

class StoredRunTest {
  private static Run run(String specification, String... notes) {
    return Run.newBuilder()
        .setId("a")
        .setSpecification(specification)
        .setNotes(List.of(notes))
        .build();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          column 2 (l(l+1)C_l) is D_l in uK^2, up to l = 9 | column 2 (l(l+1)C_l) is l(l+1)C_l in uK^2, up to l = 9 | true
          column 3 (TT) is D_l in uK^2, up to l = 9        | column 2 is D_l in uK^2, up to l = 9      | true
          column 2 is C_l in K^2, up to l = 10             | column 2 is C_l in K^2, up to l = 9       | true
          column 2 is D_l in uK^2, up to l = 9             | column 2 is D_l in mK^2, up to l = 9      | true
          column 2, up to l = 9, divided by 0.970000       | column 2, up to l = 9, divided by 1.00000 | true
          column 1 (T), Nside 8, RING                      | HDU 2, column 1 (N_OBS), Nside 8, RING    | true
          column 2 (TT) is D_l in uK^2, up to l = 9        | column 2 is D_l in uK^2, up to l = 9      | false
          column 1 (T), Nside 8, RING                      | HDU 2, column 1 (T), Nside 8, RING, uK    | false
          """)
  void onlyTheFactsOfAReadingCount(String was, String is, boolean changed) {
    assertEquals(
        changed,
        Readings.change(run("{}", "key: old.txt, " + was), run("{}", "key: new.txt, " + is))
            .isPresent());
  }

  @Test
  void theBatchesOfAReplacedRunGoWithIt(@TempDir Path path) throws IOException {
    OutputFolder folder = new OutputFolder(path.toString());
    folder.claim(run("1"));
    Files.createFile(path.resolve(".batch-01-a.avro"));
    folder.claim(run("1"));
    assertEquals(1, folder.storedBatches());
    Files.createFile(path.resolve(OutputFolder.RESULT));
    folder.claim(run("2"));
    assertEquals(0, folder.storedBatches());
  }
}
