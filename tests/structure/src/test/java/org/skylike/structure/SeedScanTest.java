package org.skylike.structure;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.startsWith;
import static org.skylike.endtoend.Skylike.RUN;
import static org.skylike.endtoend.Skylike.uninterrupted;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.example.SeedScan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeedScanTest {
  @TempDir Path work;

  @Test
  void theExamplePipelineFitsItsOwnRunsAndIsToldOfADuplicateId() throws Exception {
    Path seeds = Files.write(work.resolve("seeds"), List.of("1", "2", "2"));
    Path table = work.resolve("table");

    SeedScan.main(
        new String[] {
          "--runFile=" + RUN, "--seeds=" + seeds, "--table=" + table, "--targetParallelism=1"
        });

    String amplitude = uninterrupted().at("/parameters/amplitude/value").asText();
    assertThat(
        Files.readAllLines(table).stream().sorted().toList(),
        contains(startsWith("1\t" + amplitude + "\t"), startsWith("2\t2 runs have the id '2'")));
  }
}
