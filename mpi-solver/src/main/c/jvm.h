/* The process's one JVM. */
#ifndef RAPNET_JVM_H
#define RAPNET_JVM_H

#include <jni.h>

/* Starts the JVM unless it runs, and returns a status. */
int jvm_start(void);

/* Refuses a child of fork, which has the JVM's memory and none of its threads. Returns a status. */
int jvm_require_own_process(void);

/* Readies the calling thread to run Java, once the JVM has started. Returns a status. */
int jvm_enter(JNIEnv **java);

#endif
