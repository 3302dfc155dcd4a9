#include "watchdog.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static volatile double deadline = INFINITY;
static const char *volatile lateness = "";
static long most_kilobytes;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* One write, so that two ranks' lines do not mix. */
static void give_up(const char *reason) {
  char line[128] = "outcome ";
  strcat(strcat(line, reason), "\n");
  _exit(write(STDOUT_FILENO, line, strlen(line)) < 0 ? 2 : 1);
}

static void check(int signal) {
  (void)signal;
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  if (usage.ru_maxrss > most_kilobytes) give_up("out of memory");
  if (now() > deadline) give_up(lateness);
}

void watchdog_start(long megabytes) {
  most_kilobytes = megabytes * 1024;
  struct sigaction action = {.sa_handler = check, .sa_flags = SA_RESTART};
  sigaction(SIGALRM, &action, NULL);
  struct timeval tick = {.tv_usec = 100000};
  setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
}

void watchdog_allow(double seconds, const char *reason) {
  deadline = now() + seconds;
  lateness = reason;
}
