/* Calls the static methods of rapnet.bridge.Bridge. */
#ifndef RAPNET_BRIDGE_H
#define RAPNET_BRIDGE_H

#include <jni.h>

enum method {
  CREATE,
  DESCRIBE_OPTIONS,
  DESTROY,
  SET_INDEX_BASE,
  SET_ROWS,
  SET_TRIPLETS,
  SET_NULL_SPACE,
  SET_NEAR_NULL_SPACE,
  SET_SINGLE,
  SET_UP,
  UPDATE,
  SET_TOLERANCES,
  SOLVE,
  PRECONDITION,
  EIGENPAIRS,
  VIEW,
  REQUIRE_LENGTHS,
  METHODS
};

/* Starts the JVM and finds the methods, unless that has been done. Returns a status. */
int bridge_open(void);

/* Returns a status. The arguments are of the method's types: jint, jlong or jdouble. */
int bridge_call(enum method method, ...);

#endif
