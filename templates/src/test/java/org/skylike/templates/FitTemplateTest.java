package org.skylike.templates;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.api.client.json.gson.GsonFactory;
import com.google.api.services.dataflow.model.JobMessage;
import com.google.api.services.dataflow.model.ParameterMetadata;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.LogManager;
import org.apache.beam.runners.dataflow.DataflowPipelineJob;
import org.apache.beam.runners.dataflow.options.DataflowPipelineOptions;
import org.apache.beam.runners.dataflow.util.MonitoringUtil;
import org.apache.beam.sdk.Pipeline.PipelineExecutionException;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.extensions.gcp.auth.NoopCredentialFactory;
import org.apache.beam.sdk.extensions.gcp.storage.NoopPathValidator;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.util.common.ReflectHelpers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.runners.cli.Main;
import org.skylike.runners.dataflow.DataflowSupport;
import org.skylike.schemas.Run;

/** Nothing here may reach Google: local folders stand for buckets, and there are no credentials. */
class FitTemplateTest {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .registerModules(ObjectMapper.findModules(ReflectHelpers.findClassLoader()));

  @TempDir static Path release;
  @TempDir Path work;

  @BeforeAll
  static void makeTheExampleRelease() throws IOException {
    LogManager.getLogManager().reset();
    for (String name : List.of("run.yaml", "manifest.yaml")) {
      Files.copy(Path.of("../examples/release", name), release.resolve(name));
    }
    String[] simulate = {"simulate", release + "/run.yaml", "--output", release + "/90ghz.fits"};
    PrintWriter quiet = new PrintWriter(Writer.nullWriter());
    assertThat(Main.run(simulate, quiet, quiet), is(0));
  }

  @Test
  void theFlexLaunchWritesItsJobWithoutReadingAnInput() throws IOException {
    JsonNode job = jobOf("--manifest=" + work + "/absent.yaml", "--output=" + work + "/out");

    JsonNode options = job.at("/environment/sdkPipelineOptions/options");
    assertThat(options.path("manifest").asText(), is(work + "/absent.yaml"));
    assertThat(options.path("jdkAddRootModules").toString(), is("[\"jdk.incubator.vector\"]"));
    assertThat(options.path("numberOfWorkerHarnessThreads").asInt(), is(2));
    assertThat(job.at("/environment/experiments").toString(), containsString("use_runner_v2"));
    JsonNode pool = job.at("/environment/workerPools/0");
    assertThat(pool.path("machineType").asText(), is("n2-highmem-8"));
    assertThat(pool.path("numWorkers").asInt(), is(4));
    assertThat(
        pool.at("/autoscalingSettings/algorithm").asText(), is("AUTOSCALING_ALGORITHM_NONE"));
    assertThat(Files.exists(work.resolve("out")), is(false));
  }

  @Test
  void theFlexArgumentsFitAReleaseOnALocalRunnerAndABadMapFailsTheJob() throws IOException {
    PipelineResult job =
        FitTemplate.start(
            launch(
                "DirectRunner",
                "--manifest=" + release + "/manifest.yaml",
                "--output=" + work + "/out"));

    assertThat(
        assertThrows(PipelineExecutionException.class, job::waitUntilFinish).getMessage(),
        containsString("150ghz.fits"));
    assertThat(
        Files.readAllLines(work.resolve("out/summary.csv")),
        contains(
            startsWith("map,"), startsWith("90ghz,converged"), startsWith("150ghz,bad_input")));
  }

  @Test
  void theClassicTemplateTakesItsRunFileAndOutputAtLaunch() throws IOException {
    ObjectNode stored = (ObjectNode) jobOf("--maxRounds=1").at("/environment/sdkPipelineOptions");
    TemplateOptions atBuild = PipelineOptionsFactory.as(TemplateOptions.class);
    atBuild.setOptionsId(stored.at("/options/optionsId").asLong());
    assertThat(stored.path("options").hasNonNull("runFile"), is(false));
    TemplateWorkload workload =
        SerializableUtils.clone(
            new TemplateWorkload(
                atBuild.getRunFile(),
                atBuild.getManifest(),
                atBuild.getOutput(),
                atBuild.getOverrides()));

    // The service adds the parameters to the stored options, which a worker then reads.
    ((ObjectNode) stored.path("options"))
        .put("runFile", release + "/run.yaml")
        .put("overrides", "map.file=90ghz.fits;method.seed=7")
        .put("output", work + "/out");
    JSON.treeToValue(stored, PipelineOptions.class);

    Run run = workload.runs().get(0);
    assertThat(run.getOutput(), is(work + "/out"));
    assertThat(JSON.readTree(run.getSpecification()).at("/method/seed").asInt(), is(7));
  }

  @Test
  void oneRunFileIsFitted() {
    FitTemplate.start(
            launch(
                "DirectRunner",
                "--runFile=" + release + "/run.yaml",
                "--overrides=map.file=90ghz.fits",
                "--output=" + work + "/out"))
        .waitUntilFinish();
    assertThat(Files.exists(work.resolve("out/_SUCCESS")), is(true));
  }

  @Test
  void theCommandLineAsksForWhatBeamWouldGuess() {
    StringWriter err = new StringWriter();
    String[] fit = {"fit", "absent.yaml", "-o", "out", "--runner=DataflowRunner", "--project=p"};
    assertThat(Main.run(fit, new PrintWriter(Writer.nullWriter()), new PrintWriter(err)), is(2));
    assertThat(err.toString(), containsString("--region=..., --tempLocation=..."));
  }

  @Test
  void theUserIsToldOfTheJobItsCostAndItsErrors() {
    DataflowPipelineOptions options = PipelineOptionsFactory.as(DataflowPipelineOptions.class);
    options.setCredentialFactoryClass(NoopCredentialFactory.class);
    options.setProject("offline-test");
    options.setRegion("us-central1");
    DataflowSupport support = new DataflowSupport();
    assertThat(
        support.describe(new DataflowPipelineJob(null, "job-7", options, Map.of()), options),
        contains(
            containsString("console.cloud.google.com/dataflow/jobs/us-central1/job-7"),
            matchesPattern("Ctrl-C .* billed.* gcloud dataflow jobs .*cancel.* job-7")));

    List<String> shown = new ArrayList<>();
    support.showProblems(shown::add);
    new MonitoringUtil.LoggingHandler()
        .process(List.of(message("BASIC", "Starting workers"), message("ERROR", "No heap")));
    assertThat(shown, contains(endsWith("No heap")));
  }

  private static JobMessage message(String importance, String text) {
    return new JobMessage()
        .setTime("2020-01-01T00:00:00Z")
        .setMessageImportance("JOB_MESSAGE_" + importance)
        .setMessageText(text);
  }

  @Test
  void theMetadataFitsGooglesOwnModel() throws IOException {
    var flex =
        new GsonFactory()
            .fromString(
                TemplateMetadata.of(true).toString(),
                com.google.api.services.dataflow.model.TemplateMetadata.class);
    assertThat(
        flex.getParameters().stream().map(ParameterMetadata::getName).toList(),
        contains("runFile", "manifest", "output", "overrides", "maxRounds"));
    assertThat(flex.getUnknownKeys().keySet(), is(empty()));
    List<String> examples =
        List.of("gs://b/r.yaml", "gs://b/m.yaml", "gs://b/o", "a=1;b.c=2", "12");
    for (int i = 0; i < examples.size(); i++) {
      ParameterMetadata parameter = flex.getParameters().get(i);
      assertThat(parameter.getUnknownKeys().keySet(), is(empty()));
      assertThat(examples.get(i), matchesPattern(parameter.getRegexes().get(0)));
    }
    assertThat(
        TemplateMetadata.of(false).path("parameters").findValuesAsText("name"),
        contains("runFile", "manifest", "output", "overrides"));
    assertThat(
        Files.readAllLines(Path.of("Dockerfile")),
        hasItem("ENV FLEX_TEMPLATE_JAVA_MAIN_CLASS=" + FitTemplate.class.getName()));
  }

  private JsonNode jobOf(String... parameters) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(launch("DataflowRunner", parameters)));
    arguments.add("--filesToStage=" + Files.writeString(work.resolve("one.jar"), "jar"));
    arguments.add("--credentialFactoryClass=" + NoopCredentialFactory.class.getName());
    arguments.add("--pathValidatorClass=" + NoopPathValidator.class.getName());
    FitTemplate.main(arguments.toArray(String[]::new));
    return JSON.readTree(work.resolve("job_object").toFile());
  }

  /** The arguments that Google's launcher gives to a Flex Template's main class. */
  private String[] launch(String runner, String... parameters) {
    List<String> arguments = new ArrayList<>(List.of(parameters));
    arguments.addAll(
        List.of(
            "--runner=" + runner,
            "--project=offline-test",
            "--region=us-central1",
            "--jobName=skylike-test",
            "--serviceAccount=worker@offline-test.iam.gserviceaccount.com",
            "--labels={\n  \"goog-dataflow-provided-template-type\" : \"flex\"\n}\n",
            "--stagingLocation=" + work.resolve("staging"),
            "--tempLocation=" + work.resolve("tmp"),
            "--templateLocation=" + work.resolve("job_object")));
    return arguments.toArray(String[]::new);
  }
}
