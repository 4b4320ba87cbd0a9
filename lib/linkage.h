/* CLACK_INTERNAL marks a function that one file offers to others, but not to the host. The dist
 * files are each one translation unit, and there it means static. */
#ifndef CLACK_LIB_LINKAGE_H
#define CLACK_LIB_LINKAGE_H

#ifndef CLACK_INTERNAL
#define CLACK_INTERNAL
#endif

#endif
