# What a Flink cluster needs for skylike. Put these keys in its conf/config.yaml, in place of any
# that it has. runners/flink/cluster starts its cluster from this file.

# The first two choose the fast kernels; solver.kernels in result.json says which ran. The serial
# collector packs a few large arrays tightly. The last frees the classes of a job that has ended.
env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:+UseSerialGC -XX:SoftRefLRUPolicyMSPerMB=0

# (heap + 1 GB) / 0.9, for the heap that docs/deployment.md gives: here 1 GB, for Nside 256. Do not
# also set taskmanager.memory.task.heap.size: Flink refuses sizes that do not add up.
taskmanager.memory.process.size: 2276m
taskmanager.memory.jvm-metaspace.size: 512m
# Little is shuffled, and by default these would take half of the memory.
taskmanager.memory.managed.size: 256m
taskmanager.memory.network.min: 128m
taskmanager.memory.network.max: 128m
taskmanager.network.sort-shuffle.min-buffers: 64

# One for every four cores, since a batch of a large map uses several.
taskmanager.numberOfTaskSlots: 1

# Restarts fail until a lost task manager has missed two heartbeats, so the attempts must outlast that.
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 10
restart-strategy.fixed-delay.delay: 3 s
heartbeat.interval: 1 s

# An idle or busy task manager that lost its slot would have to read the maps again.
slot.idle.timeout: 1 d
heartbeat.timeout: 2 min
