/* Ends a rank that runs past its deadline or its memory. A set-up cannot be interrupted otherwise.
 */
#pragma once

/* From now on, the process prints "outcome REASON" and exits when it passes a limit. */
void watchdog_start(long megabytes);

/* Sets the deadline, this long from now. The reason is a string literal. */
void watchdog_allow(double seconds, const char *reason);
