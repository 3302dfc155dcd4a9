#include "jvm.h"

#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "failure.h"
#include "rapnet.h"
#include "settings.h"
#include "signals.h"

typedef jint (*jvm_creator)(JavaVM **vm, void **java, void *arguments);

enum { STARTER_STACK = 8 << 20, HOOKS = 3 };
static const rlim_t DEEPEST_STACK = (rlim_t)1 << 38;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static JavaVM *vm;
static pthread_key_t attached;
static bool forked;

/* The one attempt that a process has. */
static struct {
  bool made;
  jvm_creator create;
  JavaVMInitArgs arguments;
  atomic_bool under_way;
  sem_t ended;
  pthread_mutex_t output_lock;
  char output[MESSAGE_SIZE];
} attempt = {.output_lock = PTHREAD_MUTEX_INITIALIZER};

/* What the JVM says while it starts may be the reason why it does not. */
static jint JNICALL on_output(FILE *stream, const char *format, va_list arguments) {
  if (!attempt.under_way || (stream != stdout && stream != stderr)) {
    jint written = vfprintf(stream, format, arguments);
    fflush(stream);
    return written;
  }
  pthread_mutex_lock(&attempt.output_lock);
  size_t used = strlen(attempt.output);
  jint written = vsnprintf(attempt.output + used, sizeof attempt.output - used, format, arguments);
  pthread_mutex_unlock(&attempt.output_lock);
  return written;
}

/* A JVM that cannot start ends the process when this returns. So its thread stays here. */
static void JNICALL on_abort(void) {
  if (!atomic_exchange(&attempt.under_way, false)) return;
  sem_post(&attempt.ended);
  for (;;) pause();
}

static void JNICALL on_exit_request(jint status) {
  (void)status;
  on_abort();
}

static void *create(void *unused) {
  /* The JVM's threads inherit these: no traps on arithmetic, and none of the host's signals. */
  fesetenv(FE_DFL_ENV);
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  JavaVM *created;
  void *java;
  if (attempt.create(&created, &java, &attempt.arguments) == JNI_OK) {
    (*created)->DetachCurrentThread(created);
    vm = created;
  }
  attempt.under_way = false;
  sem_post(&attempt.ended);
  return unused;
}

static void detach(void *unused) {
  (void)unused;
  if (forked) return;
  signals_reclaim();
  (*vm)->DetachCurrentThread(vm);
}

static void create_on_own_thread(void) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STARTER_STACK);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  sem_init(&attempt.ended, 0, 0);
  attempt.under_way = true;
  pthread_t thread;
  int error = pthread_key_create(&attached, detach);
  if (!error) error = pthread_create(&thread, &attributes, create, NULL);
  if (error) {
    snprintf(attempt.output, sizeof attempt.output, "no thread: %s", strerror(error));
  } else {
    while (sem_wait(&attempt.ended)) continue;
  }
  pthread_attr_destroy(&attributes);
}

/* The options and their words are never freed, for a JVM that failed may still hold them. */
static bool list_options(struct settings settings) {
  size_t words = 0;
  for (size_t i = 0; i < settings.bytes; i++) words += settings.words[i] == '\0';
  JavaVMOption *options = calloc(HOOKS + words, sizeof *options);
  if (!options) return false;
  options[0] = (JavaVMOption){"vfprintf", (void *)on_output};
  options[1] = (JavaVMOption){"abort", (void *)on_abort};
  options[2] = (JavaVMOption){"exit", (void *)on_exit_request};
  jint count = HOOKS;
  char *word = settings.words;
  while (--words > 0) options[count++].optionString = word += strlen(word) + 1;
  attempt.arguments = (JavaVMInitArgs){JNI_VERSION_21, count, options, JNI_FALSE};
  return true;
}

static int explain_failed_attempt(void) {
  char *text = attempt.output;
  for (char *end = text; (end = strchr(end, '\n'));) *end = ' ';
  size_t length = strlen(text);
  while (length > 0 && text[length - 1] == ' ') text[--length] = '\0';
  return fail(RAPNET_ERROR_PLATFORM, "the JVM did not start (check RAPNET_JAVA_OPTS): %s",
              length > 0 ? text : "see what it printed");
}

static bool host_has_a_jvm(void) {
  jint (*list)(JavaVM **, jsize, jsize *) = dlsym(RTLD_DEFAULT, "JNI_GetCreatedJavaVMs");
  jsize count = 0;
  return list && list(NULL, 0, &count) == JNI_OK && count > 0;
}

static void note_fork(void) { forked = true; }

int jvm_require_own_process(void) {
  if (!forked) return RAPNET_SUCCESS;
  return fail(RAPNET_ERROR_PLATFORM,
              "this process is a fork of one that has used RAPNet, whose JVM cannot follow it: "
              "fork before the first call, or spawn a new process");
}

static int start(void) {
  if (host_has_a_jvm()) {
    return fail(RAPNET_ERROR_PLATFORM, "this process has a JVM already: use the Java API in it");
  }
  struct settings settings;
  int status = settings_read(&settings);
  if (status) return status;
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/lib/server/libjvm.so", settings.words);
  void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
  attempt.create = library ? (jvm_creator)dlsym(library, "JNI_CreateJavaVM") : NULL;
  void *handler = attempt.create ? dlsym(library, "JVM_handle_linux_signal") : NULL;
  if (!handler || !list_options(settings)) {
    free(settings.words);
    return handler ? fail(RAPNET_ERROR_MEMORY, "out of memory")
                   : fail(RAPNET_ERROR_PLATFORM, "cannot load the JVM: %s", dlerror());
  }
  attempt.made = true;
  pthread_atfork(NULL, NULL, note_fork);
  /* The JVM adopts the environment's locale, which would change how the host prints numbers. */
  char *locale = strdup(setlocale(LC_ALL, NULL));
  signals_save();
  create_on_own_thread();
  signals_share(vm ? (jvm_signal_handler)handler : NULL);
  if (locale) setlocale(LC_ALL, locale);
  free(locale);
  if (!vm) return explain_failed_attempt();
  fputs(attempt.output, stderr);
  return RAPNET_SUCCESS;
}

int jvm_start(void) {
  if (forked) return jvm_require_own_process();
  pthread_mutex_lock(&lock);
  int status = vm ? RAPNET_SUCCESS : attempt.made ? explain_failed_attempt() : start();
  pthread_mutex_unlock(&lock);
  return status;
}

/* The JVM maps guard pages where a stack ends. An unlimited one ends at the C heap. */
static jint attach(JNIEnv **java) {
  pthread_mutex_lock(&lock);
  struct rlimit limit;
  bool lowered = !getrlimit(RLIMIT_STACK, &limit) && limit.rlim_cur > DEEPEST_STACK &&
                 !setrlimit(RLIMIT_STACK, &(struct rlimit){DEEPEST_STACK, limit.rlim_max});
  jint outcome = (*vm)->AttachCurrentThreadAsDaemon(vm, (void **)java, NULL);
  if (lowered) setrlimit(RLIMIT_STACK, &limit);
  pthread_mutex_unlock(&lock);
  return outcome;
}

int jvm_enter(JNIEnv **java) {
  if (forked) return jvm_require_own_process();
  signals_reclaim();
  if ((*vm)->GetEnv(vm, (void **)java, JNI_VERSION_21) == JNI_OK) return RAPNET_SUCCESS;
  if (attach(java) != JNI_OK) {
    return fail(RAPNET_ERROR_PLATFORM, "this thread cannot join the JVM: is its stack too small?");
  }
  pthread_setspecific(attached, vm);
  return RAPNET_SUCCESS;
}
