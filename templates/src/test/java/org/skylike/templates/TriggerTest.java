package org.skylike.templates;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.in;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** The shell trigger against stand-ins for skylike and gcloud, and the workflow's structure. */
class TriggerTest {
  /** Takes the work folder for the bucket, and refuses a second job as Dataflow does. */
  private static final String GCLOUD =
      """
      if [ -e "$WORK/logged-out" ]; then echo 'ERROR: Reauthentication failed.' >&2; exit 1; fi
      case "$1 $2" in
        'storage ls') [ -e "$WORK/${3#gs://bucket/r1/}" ] && exit
          echo 'ERROR: (gcloud.storage.ls) One or more URLs matched no objects.' >&2; exit 1 ;;
        'storage cp') mkdir -p "$WORK/fits"; cat >"$WORK/${4#gs://bucket/r1/}"; exit ;;
        'storage rm') rm "$WORK/${3#gs://bucket/r1/}"; exit ;;
      esac
      if [ -e "$WORK/no-quota" ]; then echo 'ERROR: Quota exceeded.' >&2; exit 1; fi
      if [ -e "$WORK/calls" ]; then echo 'There is already an active job named x' >&2; exit 1; fi
      echo "$@" >>"$WORK/calls"
      """;

  @TempDir Path work;

  @BeforeEach
  void installStandIns() throws IOException {
    install("gcloud", GCLOUD);
    install("skylike", "echo \"$@\" >>\"$WORK/calls\"; exit 3\n");
  }

  @Test
  void aLocalReleaseStartsOnlyWhenReadyAndUnfinished() throws Exception {
    assertThat(trigger(work + "/"), is(75));
    Files.createFile(work.resolve("_READY"));
    assertThat(trigger(work + "/"), is(3));
    Files.createFile(Files.createDirectory(work.resolve("fits")).resolve("_SUCCESS"));
    assertThat(trigger(work + "/"), is(0));
    assertThat(
        Files.readAllLines(work.resolve("calls")),
        contains("release " + work + "/manifest.yaml --output " + work + "/fits --extra"));
  }

  @Test
  void aReleaseInABucketStartsOneJobUnderTheWorkflowsName() throws Exception {
    assertThat(trigger("gs://bucket/r1"), is(75));
    Files.createFile(work.resolve("_READY"));
    assertThat(trigger("gs://bucket/r1"), is(0));
    assertThat(trigger("--retry", "gs://bucket/r1"), is(0));
    byte[] digest =
        MessageDigest.getInstance("SHA-256")
            .digest("gs://bucket/r1".getBytes(StandardCharsets.UTF_8));
    String name =
        Base64.getEncoder().encodeToString(digest).toLowerCase(Locale.ROOT).replaceAll("\\W", "");
    assertThat(
        Files.readAllLines(work.resolve("calls")),
        contains(
            "dataflow flex-template run skylike-"
                + name.substring(0, 24)
                + " --template-file-gcs-location=gs://bucket/t.json --parameters=manifest="
                + "gs://bucket/r1/manifest.yaml,output=gs://bucket/r1/fits --extra"));
  }

  @Test
  void aJobThatCrashedOrFailedIsStartedAgainOnlyOnRequest() throws Exception {
    Files.createFile(work.resolve("_READY"));
    Path calls = work.resolve("calls");
    assertThat(trigger("gs://bucket/r1"), is(0));
    Files.delete(calls);

    assertThat(trigger("gs://bucket/r1"), is(76));
    Files.createFile(work.resolve("fits/_FAILED"));
    assertThat(trigger("gs://bucket/r1"), is(1));
    assertThat(trigger(work.toString()), is(1));
    assertThat(Files.exists(calls), is(false));

    assertThat(trigger("--retry", "gs://bucket/r1"), is(0));
    assertThat(trigger("--retry", work.toString()), is(3));
    assertThat(Files.readAllLines(calls), contains(startsWith("dataflow"), startsWith("release")));
  }

  @Test
  void aFailureOfGcloudIsReportedAndDoesNotCountAsALaunch() throws Exception {
    assertThat(trigger("gs://bucket/r[1]"), is(2));
    Files.createFile(work.resolve("_READY"));
    for (String trouble : List.of("logged-out", "no-quota")) {
      Files.createFile(work.resolve(trouble));
      assertThat(trigger("gs://bucket/r1"), is(1));
      Files.delete(work.resolve(trouble));
    }

    assertThat(trigger("gs://bucket/r1"), is(0));
    assertThat(Files.readAllLines(work.resolve("calls")), contains(startsWith("dataflow")));
  }

  @Test
  void theWorkflowJumpsToItsOwnStepsAndPassesTheTemplatesParameters() throws IOException {
    Map<String, Object> yaml = new Yaml().load(Files.readString(Path.of("trigger/workflow.yaml")));
    JsonNode workflow = new ObjectMapper().valueToTree(yaml);
    List<String> steps = new ArrayList<>();
    workflow.at("/main/steps").forEach(step -> steps.add(step.fieldNames().next()));
    assertThat(workflow.findValuesAsText("next"), everyItem(is(in(steps))));
    List<String> passed = new ArrayList<>();
    workflow.findValue("parameters").fieldNames().forEachRemaining(passed::add);
    assertThat(passed, everyItem(is(in(TemplateMetadata.of(true).findValuesAsText("name")))));
  }

  private void install(String name, String script) throws IOException {
    Path file = Files.writeString(work.resolve(name), "#!/bin/sh\n" + script);
    assertThat(file.toFile().setExecutable(true), is(true));
  }

  private int trigger(String... arguments) throws IOException, InterruptedException {
    ProcessBuilder trigger = new ProcessBuilder("trigger/on-release");
    trigger.command().addAll(List.of(arguments));
    trigger.command().add("--extra");
    trigger.environment().put("PATH", work + File.pathSeparator + System.getenv("PATH"));
    trigger.environment().put("WORK", work.toString());
    trigger.environment().put("SKYLIKE", work.resolve("skylike").toString());
    trigger.environment().put("SKYLIKE_TEMPLATE", "gs://bucket/t.json");
    return trigger.start().waitFor();
  }
}
