/* A UEFI application that makes the calls that a test asks for over COM1.
 *
 * A line holds commands, separated by semicolons. Each is a word and numbers in hex, and answers
 * with a line of numbers. The line is read whole first, so the host's speed does not matter.
 *
 * The first number is mostly a keyboard: 0 is the console, 1 and 2 are fake, and 3 is QEMU's. */
#include "fake_keyboard.h"
#include "ports.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

static struct fake_keyboard fakes[3];
static EFI_HANDLE real_keyboard, drivers[2];
static EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *notifying;
static void *registrations[4];
static struct {
    EFI_KEY_DATA stroke;
    EFI_TPL level;
} notes[16];
static size_t note_count;

static uint64_t arguments[8];
static EFI_HANDLE handle;
static EFI_SIMPLE_TEXT_IN_PROTOCOL *input;
static EFI_SIMPLE_TEXT_INPUT_EX_PROTOCOL *input_ex;

static void say(uint64_t number)
{
    int shift = 28; /* This drops the error bit of a status. */
    while (shift > 0 && !((uint32_t)number >> shift))
        shift -= 4;
    for (; shift >= 0; shift -= 4)
        put("0123456789ABCDEF"[number >> shift & 0xF]);
    put(' ');
}

static void say_stroke(const EFI_KEY_DATA *stroke)
{
    say(stroke->Key.ScanCode);
    say(stroke->Key.UnicodeChar);
    say(stroke->KeyState.KeyShiftState);
    say(stroke->KeyState.KeyToggleState);
}

static void wait_ms(uint64_t ms)
{
    EFI_EVENT timer = NULL;
    UINTN index = 0;
    boot_services->CreateEvent(EVT_TIMER, 0, NULL, NULL, &timer);
    boot_services->SetTimer(timer, TimerRelative, TIMER_MS(ms));
    boot_services->WaitForEvent(1, &timer, &index);
    boot_services->CloseEvent(timer);
}

/* The driver */

static void load(void)
{
    static EFI_GUID file_system_guid = EFI_SIMPLE_FILE_SYSTEM_PROTOCOL_GUID;
    static uint8_t bytes[256 * 1024];
    EFI_LOADED_IMAGE *self = protocol_of(own_image, &loaded_image_guid);
    EFI_SIMPLE_FILE_SYSTEM_PROTOCOL *volume = protocol_of(self->DeviceHandle, &file_system_guid);
    CHAR16 name[] = {'0' + arguments[1], '.', 'e', 'f', 'i', 0};
    EFI_FILE *root = NULL;
    EFI_FILE *file = NULL;
    UINTN size = sizeof bytes;
    volume->OpenVolume(volume, &root);
    root->Open(root, &file, name, EFI_FILE_MODE_READ, 0);
    file->Read(file, &size, bytes);
    file->Close(file);
    root->Close(root);
    boot_services->LoadImage(FALSE, own_image, NULL, bytes, size, &drivers[arguments[0]]);
    say(boot_services->StartImage(drivers[arguments[0]], NULL, NULL));
}

static void unload(void)
{
    say(boot_services->UnloadImage(drivers[arguments[0]]));
}

/* 0 for nobody, 1 for the firmware, 2 for Clack. */
static void owner(void)
{
    EFI_LOADED_IMAGE *clack = protocol_of(drivers[0], &loaded_image_guid);
    uintptr_t code = input ? (uintptr_t)input->ReadKeyStroke : 0;
    say(!input ? 0 : clack && code - (uintptr_t)clack->ImageBase < clack->ImageSize ? 2 : 1);
}

/* Keeps the keyboard's protocol open in a way that no disconnect can end, or lets it go. */
static void grab(void)
{
    void *protocol = NULL;
    if (arguments[1])
        boot_services->OpenProtocol(handle, &text_input_ex_guid, &protocol, own_image, NULL,
                                    EFI_OPEN_PROTOCOL_EXCLUSIVE);
    else
        boot_services->CloseProtocol(handle, &text_input_ex_guid, own_image, NULL);
}

/* Loads the driver as if the firmware had no splitter, and this keyboard were its console. */
static void load_with_no_splitter(void)
{
    EFI_HANDLE splitter = system_table->ConsoleInHandle;
    system_table->ConsoleInHandle = handle;
    arguments[0] = 0;
    load();
    system_table->ConsoleInHandle = splitter;
}

/* Text input */

static void read_ex(void)
{
    EFI_KEY_DATA stroke = {{0xEE, 0xEE}, {0xEE, 0xEE}};
    say(input_ex->ReadKeyStrokeEx(input_ex, &stroke));
    say_stroke(&stroke);
}

static void read_all_ex(void)
{
    for (EFI_KEY_DATA stroke; input_ex->ReadKeyStrokeEx(input_ex, &stroke) == EFI_SUCCESS;)
        say_stroke(&stroke);
}

static void read_all(void)
{
    for (EFI_INPUT_KEY key; input->ReadKeyStroke(input, &key) == EFI_SUCCESS;)
        say((uint32_t)key.ScanCode << 16 | key.UnicodeChar);
}

static void ready(void)
{
    say(boot_services->CheckEvent(input->WaitForKey));
    say(boot_services->CheckEvent(input_ex->WaitForKeyEx));
}

static void reset(void)
{
    say(arguments[2] ? input_ex->Reset(input_ex, arguments[1]) : input->Reset(input, arguments[1]));
}

static void set_state(void)
{
    EFI_KEY_TOGGLE_STATE state = arguments[1];
    say(input_ex->SetState(input_ex, &state));
}

static EFI_STATUS EFIAPI note(EFI_KEY_DATA *stroke)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_HIGH_LEVEL);
    boot_services->RestoreTPL(level);
    notes[note_count].stroke = *stroke;
    notes[note_count++].level = level;
    return EFI_SUCCESS;
}

static EFI_STATUS EFIAPI note_once(EFI_KEY_DATA *stroke)
{
    notifying->UnregisterKeyNotify(notifying, registrations[0]);
    return note(stroke);
}

/* Keyboard, registration, scan code, character, shift state, toggle state, and whether only once.
 * It also says if the handle is that of registration 0. */
static void notify(void)
{
    EFI_KEY_DATA pattern = {{arguments[2], arguments[3]}, {arguments[4], arguments[5]}};
    void **registration = &registrations[arguments[1]];
    notifying = input_ex;
    say(input_ex->RegisterKeyNotify(input_ex, &pattern, arguments[6] ? note_once : note,
                                    registration));
    say(*registration == registrations[0]);
}

static void unnotify(void)
{
    say(input_ex->UnregisterKeyNotify(input_ex, registrations[arguments[1]]));
}

static void take_notes(void)
{
    for (size_t i = 0; i < note_count; i++) {
        say_stroke(&notes[i].stroke);
        say(notes[i].level);
    }
    note_count = 0;
}

static void pass_nulls(void)
{
    EFI_KEY_DATA pattern = {0};
    void *registration = NULL;
    say(input_ex->ReadKeyStrokeEx(input_ex, NULL));
    say(input_ex->SetState(input_ex, NULL));
    say(input_ex->RegisterKeyNotify(input_ex, NULL, note, &registration));
    say(input_ex->RegisterKeyNotify(input_ex, &pattern, NULL, &registration));
    say(input_ex->RegisterKeyNotify(input_ex, &pattern, note, NULL));
    say(input_ex->UnregisterKeyNotify(input_ex, NULL));
    say(input_ex->UnregisterKeyNotify(input_ex, &pattern));
}

/* Devices and time */

static void plug(void)
{
    say(fake_plug(&fakes[arguments[0]], arguments[0], arguments[1]));
}

static void unplug(void)
{
    say(fake_unplug(&fakes[arguments[0]]));
}

static void spoil(void)
{
    fakes[arguments[0]].faults = arguments[1];
}

/* Keyboard, report with its first byte lowest, size and result. */
static void send(void)
{
    fake_send(&fakes[arguments[0]], &arguments[1], arguments[2], arguments[3]);
}

static void describe(void)
{
    const struct fake_keyboard *fake = &fakes[arguments[0]];
    say(fake->receive != NULL);
    say(fake->in_boot_protocol);
    say(fake->leds);
    say(fake->halts_cleared);
}

/* Lets the 8042 offer a byte as the keyboard's, and waits until a driver has taken it. */
static void inject(void)
{
    EFI_TPL level = boot_services->RaiseTPL(TPL_NOTIFY);
    outb(KEYBOARD_STATUS, 0xD2);
    outb(KEYBOARD_DATA, arguments[0]);
    boot_services->RestoreTPL(level);
    do
        wait_ms(10);
    while (inb(KEYBOARD_STATUS) & 1);
}

static void wait(void)
{
    wait_ms(arguments[0]);
}

/* Plays an operating system, which looks at the 8042's configuration. */
static void leave_firmware(void)
{
    static uint8_t map[32 * 1024];
    UINTN size = sizeof map;
    UINTN key = 0;
    UINTN entry_size = 0;
    UINT32 version = 0;
    boot_services->GetMemoryMap(&size, (void *)map, &key, &entry_size, &version);
    say(boot_services->ExitBootServices(own_image, key));
    outb(KEYBOARD_STATUS, 0x20);
    say(inb(KEYBOARD_DATA));
}

static const struct {
    const char *name;
    void (*run)(void);
} commands[] = {
    {"load", load},
    {"unsplit", load_with_no_splitter},
    {"unload", unload},
    {"owner", owner},
    {"grab", grab},
    {"read", read_ex},
    {"all", read_all_ex},
    {"plain", read_all},
    {"ready", ready},
    {"reset", reset},
    {"state", set_state},
    {"notify", notify},
    {"unnotify", unnotify},
    {"notes", take_notes},
    {"nulls", pass_nulls},
    {"plug", plug},
    {"unplug", unplug},
    {"send", send},
    {"describe", describe},
    {"inject", inject},
    {"wait", wait},
    {"spoil", spoil},
    {"leave", leave_firmware},
};

static bool starts_with_word(const char *text, const char *word)
{
    while (*word && *text == *word)
        text++, word++;
    return !*word && *text < 'a';
}

/* Returns the end of the command. */
static const char *read_arguments(const char *at)
{
    while (*at >= 'a')
        at++;
    for (size_t i = 0; i < COUNT(arguments); i++) {
        arguments[i] = 0;
        for (at += *at == ' '; *at > ' ' && *at != ';'; at++)
            arguments[i] = arguments[i] << 4 | (*at <= '9' ? *at - '0' : *at - 'A' + 10);
    }
    return at;
}

static void run_line(const char *at)
{
    while (*at) {
        const char *name = at;
        at = read_arguments(at);
        at += *at == ';';
        handle = arguments[0] == 0             ? system_table->ConsoleInHandle
                 : arguments[0] < COUNT(fakes) ? fakes[arguments[0]].handle
                                               : real_keyboard;
        input = protocol_of(handle, &text_input_guid);
        input_ex = protocol_of(handle, &text_input_ex_guid);
        for (size_t i = 0; i < COUNT(commands); i++) {
            if (starts_with_word(name, commands[i].name))
                commands[i].run();
        }
        put('\n');
    }
}

/* The firmware's terminal would read the commands. */
static void take_serial_ports(void)
{
    static EFI_GUID serial_guid = EFI_SERIAL_IO_PROTOCOL_GUID;
    struct handles ports = handles_with(&serial_guid);
    for (UINTN i = 0; i < ports.count; i++)
        boot_services->DisconnectController(ports.list[i], NULL, NULL);
    handles_free(ports);
}

static void find_real_keyboard(void)
{
    struct handles inputs = handles_with(&text_input_guid);
    for (UINTN i = 0; i < inputs.count; i++) {
        if (protocol_of(inputs.list[i], &device_path_guid))
            real_keyboard = inputs.list[i];
    }
    handles_free(inputs);
}

EFI_STATUS EFIAPI probe_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *table)
{
    static char line[16 * 1024];
    services_init(image, table);
    boot_services->SetWatchdogTimer(0, 0, 0, NULL);
    take_serial_ports();
    find_real_keyboard();
    for (;;) {
        for (const char *prompt = "probe>"; *prompt; prompt++)
            put(*prompt);
        size_t length = 0;
        while ((line[length] = get()) != '\n' && length + 1 < sizeof line)
            length++;
        line[length] = 0;
        run_line(line);
    }
}
