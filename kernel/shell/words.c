/* Takes a command's arguments apart. */
#include "kernel/text.h"
#include "shell.h"

char *skip_blanks(char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

char *trimmed_end(char *text)
{
    char *end = text + text_length(text);
    while (end > text && is_blank(end[-1]))
        end--;
    return end;
}

char *take_word(char **arguments)
{
    char *word = skip_blanks(*arguments);
    char *end = word;
    while (*end != '\0' && !is_blank(*end))
        end++;
    *arguments = *end == '\0' ? end : end + 1;
    *end = '\0';
    return word;
}

char *only_word(char *arguments)
{
    char *word = take_word(&arguments);
    return *skip_blanks(arguments) == '\0' ? word : NULL;
}

const char *choice_at(const char *choices, unsigned index)
{
    static char word[24];
    for (; index > 0 && *choices != '\0'; choices++)
        index -= *choices == '|';
    size_t length = 0;
    for (; choices[length] != '\0' && choices[length] != '|' && length < sizeof word - 1; length++)
        word[length] = choices[length];
    word[length] = '\0';
    return word;
}

int choose(const char *word, const char *choices)
{
    for (unsigned index = 0; word && *choice_at(choices, index) != '\0'; index++) {
        if (same_word(word, choice_at(choices, index)))
            return (int)index;
    }
    return CLACK_NONE;
}

bool parse_number(const char *word, unsigned base, unsigned limit, unsigned *value)
{
    if (!word)
        return false;
    if (*word == '&' || starts_with(word, "0x")) {
        word += *word == '&' ? 1 : 2;
        base = 16;
    }
    unsigned number = 0;
    do {
        char letter = to_lower(*word);
        unsigned digit = letter >= '0' && letter <= '9'   ? (unsigned)(letter - '0')
                         : letter >= 'a' && letter <= 'f' ? (unsigned)(letter - 'a' + 10)
                                                          : base;
        number = number * base + digit;
        if (digit >= base || number > limit)
            return false;
    } while (*++word != '\0');
    *value = number;
    return true;
}

int parse_numbers(char *arguments, unsigned base, unsigned limit, unsigned *values, size_t room)
{
    size_t count = 0;
    for (const char *word; *(word = take_word(&arguments)) != '\0'; count++) {
        if (count == room)
            shell_error("more than %u numbers", (unsigned)room);
        else if (!parse_number(word, base, limit, &values[count]))
            shell_error(base == 16 ? "\"%s\" is not a hex number from 0 to %X"
                                   : "\"%s\" is not a number from 0 to %u",
                        word, limit);
        else
            continue;
        return -1;
    }
    return (int)count;
}
