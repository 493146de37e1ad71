# shellcheck shell=bash
# Starts skylike's JVM. The checkout's launcher and the release's both source this file, which
# keeps to the bash 3.2 of macOS.

directives=${BASH_SOURCE[0]%/*}/compiler-directives.txt

die() {
  printf 'skylike: %s\n' "$1" >&2
  exit 1
}

# Sets java, java_version and java_major.
find_java() {
  local pattern='full version "(([0-9]+)[^"]*)"'
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  # Unlike -version, this starts no JVM.
  [[ $("$java" -fullversion 2>&1) =~ $pattern ]] ||
    die "cannot run $java. Install Java 17 or later, and put it on PATH or set JAVA_HOME."
  java_version=${BASH_REMATCH[1]}
  java_major=${BASH_REMATCH[2]}
  ((java_major >= 17)) ||
    die "$java is Java $java_version. Install Java 17 or later, and put it on PATH or set JAVA_HOME."
}

# Sets extra to the module that the arguments need beyond the DirectRunner, if any. A bucket may
# be named in an argument, or in a run file or manifest that an argument names.
choose_extra() {
  local argument
  extra=
  for argument; do
    case $argument in
      --runner=*[Ff]link*) extra=flink ;;
      --runner=*[Dd]ataflow* | *gs://*) extra=${extra:-dataflow} ;;
      *.yaml | *.yml)
        if [[ -f $argument ]] && grep -qs '^[^#]*gs://' -- "$argument"; then
          extra=${extra:-dataflow}
        fi
        ;;
    esac
  done
}

# Sets flags, with the user's last so that they win.
choose_flags() {
  local user kernels
  local chosen="${SKYLIKE_JAVA_OPTS-} ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${_JAVA_OPTIONS-}"
  flags=(
    --add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0
    -Djava.awt.headless=true -XX:-UsePerfData -XX:MetaspaceSize=256m
    -Xlog:disable '-Xlog:all=warning,cds*=off:stderr' -XX:+DisplayVMOutputToStderr
  )
  flags+=(-XX:+UnlockDiagnosticVMOptions "-XX:CompilerDirectivesFile=$directives" -XX:CompileCommand=quiet)
  # Compiling the code that only starts a job costs more than it saves, so a method must run eight
  # times as often as usual. The numerics take that back, and the last match counts.
  local scale=-XX:CompileCommand=CompileThresholdScaling
  flags+=(-XX:CompileThresholdScaling=8 "$scale,org.skylike.core.*::*,0.25")
  flags+=("$scale,jdk.incubator.vector.*::*,0.125" "$scale,jdk.internal.vm.vector.*::*,0.125")
  for kernels in harmonic.Vector linalg.VectorBatch signal.Vector subset.Vector; do
    flags+=("$scale,org.skylike.core.$kernels*::*,0.006")
  done
  # Huge pages speed up the transforms, where Linux offers them.
  local pages=/sys/kernel/mm/transparent_hugepage/enabled
  [[ ! -r $pages || $(<"$pages") == *'[never]'* ]] || flags+=(-XX:+UseTransparentHugePages)
  ((java_major < 24)) ||
    flags+=(--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow)
  [[ $chosen == *MaxRAMPercentage* ]] || flags+=(-XX:MaxRAMPercentage=75)
  # The live data are a few large arrays. The serial collector compacts them in place, and with a
  # small young generation it grows the heap only as they grow, and lets them nearly fill it.
  local collector='-XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC'
  if ! [[ $chosen =~ $collector ]]; then
    flags+=(-XX:+UseSerialGC -Xmn48m -XX:MinHeapFreeRatio=15 -XX:MaxTenuringThreshold=1)
    [[ $chosen == *-Xmn* || $chosen == *NewSize* ]] || flags+=(-Dskylike.heap.usable=97)
    [[ $chosen == *-Xm[sx]* || $chosen == *MaxHeapSize* ]] || flags+=(-XX:InitialRAMPercentage=4)
  fi
  read -r -d '' -a user <<<"${SKYLIKE_JAVA_OPTS-}" || true
  flags+=(${user[@]+"${user[@]}"})
}

# Passes on the JVM's standard error, except two notices that it has no flag to turn off.
drop_notices() {
  local line
  trap '' INT
  while IFS= read -r line || [[ -n $line ]]; do
    case $line in
      'WARNING: Using incubator modules: '* | *' compiler directives added') ;;
      *) printf '%s\n' "$line" ;;
    esac
  done
}

# choose_archive CACHE JARS OWN_FOLDER COMMAND: sets archive, class_list and sharing.
# Until there is a class-data archive, a fit lists the classes that it loads. The demo reads no
# files, so its archive serves only until a real fit has made a fuller one.
choose_archive() {
  local jars key found
  archive='' class_list='' sharing=()
  [[ -z ${SKYLIKE_JAVA_OPTS-} ]] || return 0
  # Java 17 can crash when a profiler hooks the loading of archived classes.
  case ${JAVA_TOOL_OPTIONS-}${JDK_JAVA_OPTIONS-}${_JAVA_OPTIONS-} in
    *FlightRecord* | *-agent* | *-javaagent*) return 0 ;;
  esac
  IFS=: read -r -a jars <<<"$2"
  # The JVM knows a jar by its size and date. Every release gives skylike's own the same date, so
  # without their checksums an upgrade in place could go on running the old classes.
  key=$({
    echo "$java $java_version ${flags[*]}"
    LC_ALL=C ls -lnL "${jars[@]}"
    cksum "$3"/*.jar
  } | cksum)
  key=$1/classes-${key%% *}
  for found in "$key-demo.jsa" "$key-fit.jsa"; do
    [[ ! -f $found ]] || sharing=("-XX:SharedArchiveFile=$found")
  done
  archive=$key-$4.jsa
  if [[ $4 == demo || $4 == fit ]] && [[ ! -f $archive && ! -f $key-fit.jsa ]] &&
    mkdir -p "$1" 2>/dev/null && [[ -w $1 ]]; then
    class_list=$archive.$$.list
    sharing+=("-XX:DumpLoadedClassList=$class_list")
  fi
}

# write_archive JARS: runs as the JVM ends, and holds nothing that a caller waits for.
write_archive() {
  local tries=20
  [[ -n $class_list ]] || return 0
  exec </dev/null >/dev/null 2>&1
  while ((tries-- > 0)) && kill -0 $$; do sleep 0.1; done
  find "${archive%/*}" -maxdepth 1 -name 'classes-*' -mtime +30 -delete || true
  # A fit that was refused has loaded too little.
  if [[ ! -f $archive ]] && grep -q DirectPipelineResult "$class_list"; then
    nice "$java" "${flags[@]}" -Xshare:dump "-XX:SharedClassListFile=$class_list" \
      "-XX:SharedArchiveFile=$archive.$$" -cp "$1" && mv -f "$archive.$$" "$archive"
    [[ $archive != *-fit.jsa || ! -f $archive ]] || rm -f "${archive%-fit.jsa}-demo.jsa"
  fi
  rm -f "$class_list" "$archive.$$"
}

# launch CACHE LIBRARIES OWN_FOLDER ARGUMENT...: becomes the JVM, so signals and exit status are its own.
launch() {
  local jars locale=()
  printf -v jars ':%s' "$3"/*.jar
  jars=$2$jars
  local class_path=$jars${SKYLIKE_CLASSPATH:+:$SKYLIKE_CLASSPATH}
  choose_flags
  choose_archive "$1" "$jars" "$3" "${4-}"
  shift 3
  # In the C locale Java cannot open a file whose name is not ASCII.
  case $OSTYPE:${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    linux*:C | linux*:POSIX) locale=(env LC_ALL=C.UTF-8) ;;
  esac
  # The filter delays what it passes on. StandardError.java makes up for that, with one of these.
  exec 9> >(
    drop_notices >&2
    write_archive "$jars" &
  )
  local order=-Dskylike.stderr.filter=$!
  [[ ! /dev/fd/1 -ef /dev/fd/2 ]] || order=-Dskylike.stderr.merged=true
  exec ${locale[@]+"${locale[@]}"} "$java" "${flags[@]}" ${sharing[@]+"${sharing[@]}"} "$order" \
    -cp "$class_path" org.skylike.runners.cli.Main "$@" 2>&9 9>&-
}
