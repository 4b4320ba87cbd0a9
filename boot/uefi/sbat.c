/* Shim starts only files that have this section. It can be told to refuse every file whose number
 * after "clack" is too low. The format wants a web address last, and Clack has none. */
#include "clack.h"

#define RECORDS                                                                                    \
    "sbat,1,SBAT Version,sbat,1,https://github.com/rhboot/shim/blob/main/SBAT.md\n"                \
    "clack,1,Clack,clack," CLACK_VERSION ",docs/uefi.md\n"

__attribute__((section(".sbat"))) const char sbat[sizeof RECORDS - 1] = RECORDS;
