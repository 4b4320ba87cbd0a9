/* What the feeding and the reading side share goes through these. On x86 each is
 * one instruction. */
#ifndef CLACK_LIB_ATOMIC_H
#define CLACK_LIB_ATOMIC_H

#define CLACK_LOAD(place)            __atomic_load_n(&(place), __ATOMIC_ACQUIRE)
#define CLACK_STORE(place, value)    __atomic_store_n(&(place), (value), __ATOMIC_RELEASE)
#define CLACK_EXCHANGE(place, value) __atomic_exchange_n(&(place), (value), __ATOMIC_ACQ_REL)

#endif
