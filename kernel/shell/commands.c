/* The list of commands, how a line finds its command, and the two commands that need the list:
 * help and run. */
#include "kernel/text.h"
#include "lib/bytes.h"
#include "lib/utf8.h"
#include "shell.h"

struct command {
    const char *name, *usage;
    command_function *run;
    const char *summary, *details;
};

static command_function run_help;

static const struct command commands[] = {
    {"help", "[COMMAND]", run_help, "this list, or one command with examples", "  help compose\n"},
    {"status", "", run_status, "devices, settings and error counters", "  status\n"},
    {"layout", "[NAME[,NAME...]]", run_layout, "list or choose keyboard layouts",
     "Alt+Shift switches between up to four. us is added if none has Latin letters.\n"
     "F12 brings back us. Shift+F12 also clears the key definitions.\n"
     "  layout de\n  layout us(intl)\n  layout us,ru\n"},
    {"keyboard", "[NAME]", run_keyboard, "draw a layout and light the keys",
     "Hold Shift, AltGr or a level key to see its characters. Esc three times leaves.\n"
     "  keyboard de        try German, until you leave\n"},
    {"showkey", "bios|bios84|text|dos|acorn|events|scan|tty [BYTE...]", run_showkey,
     "show what each reader gets",
     "Esc three times, or a byte on COM1, ends it. Hex bytes go in as if typed.\n"
     "  showkey bios\n  showkey text 2A 1E 9E AA\n"},
    {"mouse", "", run_mouse, "try the mouse",
     "A left click writes a message. A right click leaves.\n"},
    {"compose",
     "dec|multi|off | order any|strict | extkey on|off | altnnn on|off | "
     "dead [CHARS] | table dec|x11 | key NAME",
     run_compose, "compose sequences, dead keys and Alt-nnn",
     "  compose multi      show the characters of a sequence as they are typed\n"
     "  compose extkey on  e, then Ctrl+^, gives ê\n"
     "  compose dead ^'    make these dead keys; with no CHARS, none\n"
     "  compose table x11  Alt, o, o gives °\n"
     "  compose key menu   also none, ralt, rctrl, lwin, rwin, caps and scroll\n"},
    {"repeat", "[on|late|half|late-half|off|default | DELAY_MS PER_SECOND]", run_repeat,
     "how held keys repeat",
     "  repeat 500 10.9    after 500 ms, 10.9 a second\n"
     "  repeat late        the PCjr's modes: drop the first 15, every other, or both\n"},
    {"click", "on|off", run_click, "sound each key",
     "Ctrl+Alt+CapsLock also toggles it.\n  click on\n"},
    {"codepage", "[437|850|852|866|1252]", run_codepage, "the code page of the byte readers",
     "  codepage 866\n"},
    {"scanset", "[auto|1|2|3]", run_scanset, "the keyboard's scan code set",
     "auto is set 2, translated by the controller. The others are untranslated.\n  scanset 3\n"},
    {"print", "TEXT", run_print, "write through the escape parser",
     "$e is ESC and $$ is $.\n  print $e[1;32mgreen$e[0m\n"
     "  print $e[0;68;\"dir\";13p     F10 types dir and Enter\n  print $e[0;68p              F10 "
     "is F10 again\n"},
    {"prompt", "[TEXT]", run_prompt, "set the prompt, or restore it",
     "As print, and $g $l $b $q $s $_ are > < | = space and newline; $p and $n are clack.\n"
     "$a $c $f are & ( ), $v is the version, and $d and $t show nothing.\n"
     "A text that shows nothing takes effect once, and the prompt stays.\n"
     "  prompt $e[33m$p$g$e[0m$s\n  prompt $e[97;113p           a types q\n"},
    {"remap", "[reset|lock|unlock]", run_remap, "list, clear or guard key definitions",
     "While locked, nothing printed can define a key or add to the input.\n  remap lock\n"},
    {"key", "N [TEXT]", run_key, "define RISC OS soft key 0 to 15",
     "|M is Enter, |[ is Esc, <65> is A. With no TEXT, the key is deleted.\n"
     "  key 1 status|M     F1 runs status\n"},
    {"fx", "A [X [Y]]", run_fx, "RISC OS OS_Byte; decimal, or hex after &",
     "A is 4, 11, 12, 15, 18, 21, 138, 153, 181, 196, 197, 219, 221 to 228 or 238.\n"
     "  fx 225 0 255       read what F1 to F9 do\n  fx 225 &80         make them give codes\n"},
    {"softreset", "", run_softreset, "RISC OS soft reset",
     "Restores the OS_Byte defaults, keeps the soft keys, and presses F10.\n"},
    {"int16", "AX [BX [CX]]", run_int16, "call int 0x16; all in hex",
     "  int16 1000         wait for a key\n  int16 0305 0000    the fastest repeat\n"},
    {"dir", "", run_dir, "list the files",
     "Add your own with: make run FILES=\"my.ans my.keys\"\n"},
    {"type", "FILE", run_type, "show a file through the escape parser", "  type fkeys.ans\n"},
    {"run", "FILE", run_run, "run a file of commands",
     "Batch and Acorn spellings work: REM, @ECHO OFF, PROMPT $E[...p, *KEY, *FX.\n  run "
     "acorn.keys\n"},
    {"echo", "TEXT", run_echo, "as print, with no $ codes",
     "For batch files that hold a real ESC.\n"},
    {"cls", "", run_cls, "clear the screen", "Shift+PgUp and the wheel show earlier output.\n"},
    {"screen", "[cursor PERCENT | title TEXT]", run_screen, "the screen buffer",
     "  screen cursor 100  a block; 0 hides it\n"},
    {"trace", "[on|off]", run_trace, "the driver's port accesses, for a bug report",
     "Alone, it shows the last 128. Until it is turned on, those are from start-up.\n"},
    {"crash", "divide|opcode|protection", run_crash, "show how a CPU exception is reported",
     "The machine then halts.\n"},
    {"exit", "", run_exit, "switch off", "Ctrl+Alt+Del restarts instead.\n"},
};

/* Acorn's files run a number straight on from the name, as in *KEY1 and *FX225,1. */
static const struct command *find_command(const char *text)
{
    for (const struct command *command = commands; command < commands + CLACK_COUNT(commands);
         command++) {
        if (!starts_with(text, command->name))
            continue;
        char next = text[text_length(command->name)];
        bool takes_number = command->run == run_key || command->run == run_fx;
        bool takes_sign = command->run == run_prompt || command->run == run_echo;
        if (next == '\0' || is_blank(next) ||
            (takes_number && (next == '&' || next == '.' || (next >= '0' && next <= '9'))) ||
            (takes_sign && (next == '=' || next == '$' || next == '.')))
            return command;
    }
    return NULL;
}

/* Acorn's abbreviations end with a dot: *K.3 and *KE.3 are *KEY 3, and *F.21 is *FX 21. */
static const struct command *find_abbreviation(const char *text, size_t *length)
{
    bool is_key = starts_with(text, "k.") || starts_with(text, "ke.");
    if (!is_key && !starts_with(text, "f."))
        return NULL;
    *length = text[1] == '.' ? 1 : 2;
    return find_command(is_key ? "key" : "fx");
}

const char *command_name_at(size_t index)
{
    return index < CLACK_COUNT(commands) ? commands[index].name : NULL;
}

/* A line that is pasted from a web page may have no-break spaces. In quotes they may be meant. */
static void replace_no_break_spaces(char *line)
{
    static const char no_break_space[] = "\u00A0";
    bool in_quotes = false;
    char *to = line;
    for (const char *from = line; *from != '\0'; from++) {
        in_quotes ^= *from == '"';
        bool replace = !in_quotes && starts_with(from, no_break_space);
        from += replace;
        *to++ = replace ? ' ' : *from;
    }
    *to = '\0';
}

static bool unknown_command(char *text)
{
    char name[48];
    format_text(name, sizeof name, "%s", take_word(&text));
    return shell_error("unknown command \"%s\"; help lists them%s", name,
                       shell_place.file ? "" : typing_advice());
}

static bool run_help(char *arguments)
{
    char *name = only_word(arguments);
    if (!name)
        return shell_usage();
    if (*name == '\0') {
        /* The rarest share a row, so that the list fits on one screen. */
        size_t listed = 0;
        for (; commands[listed].run != run_echo; listed++)
            console_print("%-10s %s\n", commands[listed].name, commands[listed].summary);
        console_print("Also:");
        for (; listed < CLACK_COUNT(commands); listed++)
            console_print(" %s", commands[listed].name);
        console_print(". For examples: help COMMAND\n");
        return true;
    }
    const struct command *command = find_command(name);
    if (!command)
        return unknown_command(name);
    console_print("%s %s\n%s: %s\n", command->name, command->usage, command->name,
                  command->summary);
    for (const char *next = command->details; *next != '\0';) {
        int32_t character = clack_utf8_next(&next);
        console_print(character == '\n' ? "\n" : "%c", (int)character);
    }
    return true;
}

/* A batch file's labels count too, since there is no GOTO. */
static bool is_remark(const char *text)
{
    return *text == '\0' || *text == '#' || *text == '|' || *text == ':' ||
           (starts_with(text, "rem") && (to_lower(text[3]) < 'a' || to_lower(text[3]) > 'z'));
}

bool shell_execute(char *line)
{
    replace_no_break_spaces(line);
    /* Batch files put @ before a command, and Acorn's put a star. */
    while (is_blank(*line) || *line == '@' || *line == '*')
        line++;
    if (is_remark(line))
        return true;
    if (starts_with(line, "set prompt="))
        line += text_length("set ");
    const struct command *command = find_command(line);
    size_t name_length = command ? text_length(command->name) : 0;
    if (!command && !(command = find_abbreviation(line, &name_length)))
        return unknown_command(line);

    char *arguments = line + name_length;
    if (is_blank(*arguments) || *arguments == '=' || *arguments == '.')
        arguments++;
    shell_set_usage(command->name, command->usage);
    if (command->usage[0] == '\0' && *skip_blanks(arguments) != '\0')
        return shell_error("%s takes no arguments", command->name);
    return command->run(arguments);
}

bool run_run(char *arguments)
{
    return for_each_line(arguments, shell_execute);
}
