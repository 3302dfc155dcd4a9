#include "bridge.h"

#include <fenv.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>

#include "failure.h"
#include "jvm.h"
#include "rapnet.h"

static const struct {
  const char *name, *signature;
} DECLARED[METHODS] = {
    [CREATE] = {"create", "(IIJJ)V"},
    [DESCRIBE_OPTIONS] = {"describeOptions", "(IJJ)V"},
    [DESTROY] = {"destroy", "(J)V"},
    [SET_INDEX_BASE] = {"setIndexBase", "(JI)V"},
    [SET_ROWS] = {"setRows", "(JIJJJ)V"},
    [SET_TRIPLETS] = {"setTriplets", "(JIJJJJ)V"},
    [SET_NULL_SPACE] = {"setNullSpace", "(JIJ)V"},
    [SET_NEAR_NULL_SPACE] = {"setNearNullSpace", "(JIIJ)V"},
    [SET_SINGLE] = {"setSingle", "(JI)V"},
    [SET_UP] = {"setUp", "(JI)V"},
    [UPDATE] = {"update", "(JJIJ)V"},
    [SET_TOLERANCES] = {"setTolerances", "(JDDI)V"},
    [SOLVE] = {"solve", "(JIJJJ)V"},
    [PRECONDITION] = {"precondition", "(JIIJJ)V"},
    [EIGENPAIRS] = {"eigenpairs", "(JIIIJJJ)V"},
    [VIEW] = {"view", "(JJJ)V"},
    [REQUIRE_LENGTHS] = {"requireLengths", "(JJJ)V"},
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static jclass bridge;
static jmethodID methods[METHODS];
static jmethodID explain;

/* For a failure that Java code of ours cannot be asked about. */
static int fail_to_load(JNIEnv *java) {
  jthrowable thrown = (*java)->ExceptionOccurred(java);
  (*java)->ExceptionClear(java);
  jmethodID describe = (*java)->GetMethodID(java, (*java)->GetObjectClass(java, thrown), "toString",
                                            "()Ljava/lang/String;");
  jstring text = describe ? (*java)->CallObjectMethod(java, thrown, describe) : NULL;
  (*java)->ExceptionClear(java);
  const char *reason = text ? (*java)->GetStringUTFChars(java, text, NULL) : NULL;
  fail(RAPNET_ERROR_PLATFORM, "cannot load the jars in share/rapnet/lib: %s",
       reason ? reason : "out of memory");
  if (reason) (*java)->ReleaseStringUTFChars(java, text, reason);
  (*java)->ExceptionClear(java);
  return RAPNET_ERROR_PLATFORM;
}

static int find_methods(JNIEnv *java) {
  jclass found = (*java)->FindClass(java, "rapnet/bridge/Bridge");
  if (!found) return fail_to_load(java);
  for (int i = 0; i < METHODS; i++) {
    methods[i] = (*java)->GetStaticMethodID(java, found, DECLARED[i].name, DECLARED[i].signature);
    if (!methods[i]) return fail_to_load(java);
  }
  explain = (*java)->GetStaticMethodID(java, found, "explain", "(Ljava/lang/Throwable;JI)I");
  if (!explain) return fail_to_load(java);
  bridge = (*java)->NewGlobalRef(java, found);
  return bridge ? RAPNET_SUCCESS : fail(RAPNET_ERROR_MEMORY, "out of memory");
}

/* Java's arithmetic must neither trap nor flush to zero, whatever the host has chosen. */
static int enter(JNIEnv **java, fenv_t *of_host) {
  fegetenv(of_host);
  fesetenv(FE_DFL_ENV);
  return jvm_enter(java);
}

int bridge_open(void) {
  int status = jvm_start();
  if (status) return status;
  JNIEnv *java;
  fenv_t of_host;
  status = enter(&java, &of_host);
  pthread_mutex_lock(&lock);
  if (!status && !bridge) status = find_methods(java);
  pthread_mutex_unlock(&lock);
  fesetenv(&of_host);
  return status;
}

static int take_failure(JNIEnv *java) {
  jthrowable thrown = (*java)->ExceptionOccurred(java);
  if (!thrown) return RAPNET_SUCCESS;
  (*java)->ExceptionClear(java);
  int status = (*java)->CallStaticIntMethod(java, bridge, explain, thrown,
                                            (jlong)(intptr_t)failure_message(), (jint)MESSAGE_SIZE);
  if ((*java)->ExceptionCheck(java)) {
    (*java)->ExceptionClear(java);
    status = fail(RAPNET_ERROR_MEMORY, "out of memory, in the JVM's heap or this thread's stack");
  }
  (*java)->DeleteLocalRef(java, thrown);
  return status;
}

int bridge_call(enum method method, ...) {
  JNIEnv *java;
  fenv_t of_host;
  int status = enter(&java, &of_host);
  if (!status) {
    va_list arguments;
    va_start(arguments, method);
    (*java)->CallStaticVoidMethodV(java, bridge, methods[method], arguments);
    va_end(arguments);
    status = take_failure(java);
  }
  fesetenv(&of_host);
  return status;
}
