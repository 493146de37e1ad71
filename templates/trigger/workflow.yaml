# Cloud Workflows: fits a release when FOLDER/_READY appears beside FOLDER/manifest.yaml.
# The results go to FOLDER/fits. docs/releases.md says how to deploy it.
main:
  params: [event]
  steps:
    - ignoreOtherObjects:
        switch:
          - condition: ${not(text.match_regex(event.data.name, "/_READY$"))}
            return: ignored
    - nameThings:
        assign:
          - project: ${sys.get_env("GOOGLE_CLOUD_PROJECT_ID")}
          - region: ${sys.get_env("SKYLIKE_REGION")}
          - folder: ${text.replace_all_regex(event.data.name, "/_READY$", "")}
          - url: ${"gs://" + event.data.bucket + "/" + folder}
          - digest: ${base64.encode(hash.compute_checksum(text.encode(url), "SHA256"))}
          # Dataflow refuses a second active job of one name.
          - jobName: ${"skylike-" + text.substring(text.replace_all_regex(text.to_lower(digest), "[^a-z0-9]", ""), 0, 24)}
    - lookForSuccess:
        try:
          call: googleapis.storage.v1.objects.get
          args:
            bucket: ${event.data.bucket}
            object: ${text.url_encode(folder + "/fits/_SUCCESS")}
        except:
          as: error
          steps:
            - goOnIfAbsent:
                switch:
                  - condition: ${map.get(error, "code") == 404}
                    next: launch
            - passOnStorageError:
                raise: ${error}
    - alreadyFinished:
        return: finished before
    - launch:
        try:
          call: googleapis.dataflow.v1b3.projects.locations.flexTemplates.launch
          args:
            projectId: ${project}
            location: ${region}
            body:
              launchParameter:
                jobName: ${jobName}
                containerSpecGcsPath: ${sys.get_env("SKYLIKE_TEMPLATE")}
                parameters:
                  manifest: ${url + "/manifest.yaml"}
                  output: ${url + "/fits"}
                environment:
                  tempLocation: ${sys.get_env("SKYLIKE_TEMP")}
          result: launched
        except:
          as: error
          steps:
            - leaveItToTheOtherJob:
                switch:
                  - condition: ${map.get(error, "code") == 409}
                    return: already running
            - passOnLaunchError:
                raise: ${error}
    - pause:
        call: sys.sleep
        args:
          seconds: 60
    - askForState:
        call: googleapis.dataflow.v1b3.projects.locations.jobs.get
        args:
          projectId: ${project}
          location: ${region}
          jobId: ${launched.job.id}
        result: job
    - followState:
        switch:
          - condition: ${map.get(job, "currentState") == "JOB_STATE_DONE"}
            return: ${url + "/fits/summary.csv"}
          - condition: ${map.get(job, "currentState") in ["JOB_STATE_FAILED", "JOB_STATE_CANCELLED"]}
            raise: ${"Job " + launched.job.id + " did not succeed. Its log in the Dataflow console says why."}
        next: pause
