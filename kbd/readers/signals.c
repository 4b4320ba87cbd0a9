/* Ctrl+C and Ctrl+Break handlers. The interrupt only sets a flag; handlers run for the reader. */
#include "../base/host.h"

#if CLACK_HAS_RECORDS

enum clack_status clack_records_set_handler(struct clack_records *records,
                                            struct clack_handler *handler, bool add)
{
    if (!handler) {
        CLACK_STORE(records->ignore_ctrl_c, add);
        return CLACK_OK;
    }
    struct clack_handler **link = &records->handlers;
    while (*link && *link != handler)
        link = &(*link)->next;
    if (add == (*link != NULL) || !handler->handle)
        return CLACK_INVALID;
    if (add) {
        handler->next = records->handlers;
        records->handlers = handler;
    } else {
        *link = handler->next;
    }
    return CLACK_OK;
}

enum clack_status clack_records_signal(struct clack_records *records, enum clack_signal signal)
{
    if ((unsigned)signal > CLACK_SIGNAL_BREAK)
        return CLACK_INVALID;
    if (signal == CLACK_SIGNAL_C && records->ignore_ctrl_c)
        return CLACK_OK;
    for (struct clack_handler *handler = records->handlers, *next; handler; handler = next) {
        next = handler->next;
        if (handler->handle(handler->context, signal))
            return CLACK_OK;
    }
    clack_notify(records->kbd->host, CLACK_NOTICE_TERMINATE);
    return CLACK_OK;
}

bool clack_records_dispatch(struct clack_records *records)
{
    bool any = false;
    for (unsigned signal = CLACK_SIGNAL_C; signal <= CLACK_SIGNAL_BREAK; signal++) {
        if (CLACK_EXCHANGE(records->signalled[signal], 0)) {
            any |= signal == CLACK_SIGNAL_BREAK || !records->ignore_ctrl_c;
            clack_records_signal(records, (enum clack_signal)signal);
        }
    }
    return any;
}

#endif
