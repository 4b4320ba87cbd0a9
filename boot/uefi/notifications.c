/* Keys arrive at TPL_NOTIFY, but a notification's function may use files and the screen, which need
 * TPL_CALLBACK or lower. So its keystroke waits in a queue, and an event at that level calls it. */
#include "notifications.h"

/* A removed one stays in the list, with no function, until it is used again. So a function can
 * remove itself, or another, while the list is being walked. */
struct registration {
    struct registration *next;
    EFI_KEY_DATA pattern;
    EFI_KEY_NOTIFY_FUNCTION function;
};

/* A state of 0 in the pattern matches any state. */
static bool matches(const struct registration *entry, const EFI_KEY_DATA *stroke)
{
    const EFI_KEY_STATE *wanted = &entry->pattern.KeyState;
    return entry->function && entry->pattern.Key.ScanCode == stroke->Key.ScanCode &&
           entry->pattern.Key.UnicodeChar == stroke->Key.UnicodeChar &&
           (!wanted->KeyShiftState || wanted->KeyShiftState == stroke->KeyState.KeyShiftState) &&
           (!wanted->KeyToggleState || wanted->KeyToggleState == stroke->KeyState.KeyToggleState);
}

static bool take_due(struct notifications *all, EFI_KEY_DATA *stroke)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    bool found = stroke_queue_take(&all->due, stroke);
    boot_services->RestoreTPL(level);
    return found;
}

static void EFIAPI deliver(EFI_EVENT event, void *context)
{
    struct notifications *all = context;
    (void)event;
    for (EFI_KEY_DATA stroke; take_due(all, &stroke);) {
        for (struct registration *entry = all->first; entry; entry = entry->next) {
            /* The function may change its keystroke, and a higher level may remove it. */
            EFI_KEY_DATA copy = stroke;
            EFI_KEY_NOTIFY_FUNCTION function = entry->function;
            if (function && matches(entry, &stroke))
                function(&copy);
        }
    }
}

EFI_STATUS notifications_open(struct notifications *all)
{
    return boot_services->CreateEvent(EVT_NOTIFY_SIGNAL, TPL_CALLBACK, deliver, all,
                                      &all->delivery);
}

void notifications_close(struct notifications *all)
{
    close_event(all->delivery);
    while (all->first) {
        struct registration *entry = all->first;
        all->first = entry->next;
        boot_services->FreePool(entry);
    }
}

EFI_STATUS notifications_add(struct notifications *all, const EFI_KEY_DATA *pattern,
                             EFI_KEY_NOTIFY_FUNCTION function, void **handle)
{
    for (struct registration *entry = all->first; entry; entry = entry->next) {
        if (entry->function == function && matches(entry, pattern)) {
            *handle = entry;
            return EFI_SUCCESS;
        }
    }
    struct registration **place = &all->first;
    while (*place && (*place)->function)
        place = &(*place)->next;
    if (!*place)
        *place = allocate(sizeof **place);
    if (!*place)
        return EFI_OUT_OF_RESOURCES;
    (*place)->pattern = *pattern;
    (*place)->function = function;
    *handle = *place;
    return EFI_SUCCESS;
}

/* The handle is only compared: EDK2's splitter passes wrong ones after a keyboard has left it. */
EFI_STATUS notifications_remove(struct notifications *all, void *handle)
{
    for (struct registration *entry = all->first; entry; entry = entry->next) {
        if (entry == handle && entry->function) {
            entry->function = NULL;
            return EFI_SUCCESS;
        }
    }
    return EFI_INVALID_PARAMETER;
}

void notifications_post(struct notifications *all, const EFI_KEY_DATA *stroke)
{
    for (struct registration *entry = all->first; entry; entry = entry->next) {
        if (matches(entry, stroke)) {
            stroke_queue_put(&all->due, stroke);
            boot_services->SignalEvent(all->delivery);
            return;
        }
    }
}
