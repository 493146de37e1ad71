package org.skylike.transforms;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class JobEndTest {
  @Test
  void comesWhenTheJobsClassLoaderIsClosedAndNotBefore() throws Exception {
    CountDownLatch ended = new CountDownLatch(1);
    URL classes = JobEnd.class.getProtectionDomain().getCodeSource().getLocation();
    try (URLClassLoader job = new URLClassLoader(new URL[] {classes}, null)) {
      JobEnd.watch(job.loadClass(JobEnd.class.getName()), ended::countDown);
      assertThat(ended.await(100, TimeUnit.MILLISECONDS), is(false));
    }
    assertThat(ended.await(1, TimeUnit.MINUTES), is(true));
  }
}
