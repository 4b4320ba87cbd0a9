/* The steps that change a setting. A call that is refused prints its status. */
#include "player.h"

extern const struct clack_layout *const generated_layouts[];
extern const struct clack_compose_table clack_compose_x11;

static const struct clack_layout *layout_named(const char *name)
{
    for (const struct clack_layout *const *layout = generated_layouts; *layout; layout++)
        if (same((*layout)->name, name))
            return *layout;
    unknown(name);
}

static enum clack_status set_layout(const struct step *step)
{
    return clack_set_layout(&parts.kbd, layout_named(step->first));
}

static enum clack_status set_hotkey(const struct step *step)
{
    uint8_t key = key_named(step->second);
    return clack_set_hotkey(&parts.hotkey, &parts.kbd, clack_get_layout(&parts.kbd),
                            layout_named(step->first), key ? CLACK_MOD_CTRL : 0, key);
}

/* The first such step adds the stage. */
static enum clack_status set_compose(const struct step *step)
{
    if (!parts.has_compose)
        clack_compose_init(&parts.compose, &parts.kbd);
    parts.has_compose = true;

    struct clack_compose_config config;
    clack_compose_get(&parts.compose, &config);
    if (same(step->first, "dec"))
        config.mode = CLACK_COMPOSE_DEC;
    else if (same(step->first, "multi"))
        config.mode = CLACK_COMPOSE_MULTI;
    else if (same(step->first, "off"))
        config.mode = CLACK_COMPOSE_OFF;
    else if (same(step->first, "strict"))
        config.strict_order = true;
    else if (same(step->first, "extkey"))
        config.extkey = true;
    else if (same(step->first, "no-alt-nnn"))
        config.no_alt_nnn = true;
    else if (same(step->first, "key"))
        config.compose_key = key_named(step->second);
    else if (same(step->first, "dead"))
        config.dead[0] = (uint8_t)step->second[0];
    else if (same(step->first, "x11"))
        config.table = &clack_compose_x11;
#ifndef RELEASE_1_0_0
    else if (same(step->first, "no-alt-tap"))
        config.no_alt_tap = true;
#endif
    else
        unknown(step->first);
    return clack_compose_set(&parts.compose, &config);
}

static enum clack_status set_listening(const struct step *step)
{
    clack_listen(&parts.kbd, same(step->first, "on"));
    return CLACK_OK;
}

static enum clack_status set_console_mode(const struct step *step)
{
    if (!parts.has_records)
        clack_records_init(&parts.records, &parts.kbd, parts.details, QUEUE_SLOTS);
    parts.has_records = true;
    return clack_records_set_mode(&parts.records, hex(step->first));
}

static enum clack_status set_repeat(const struct step *step)
{
    struct clack_typing typing;
    clack_get_typing(&parts.kbd, &typing);
    typing.delay_ms = decimal(step->first);
    typing.period_ms = decimal(step->second);
    return clack_set_typing(&parts.kbd, &typing);
}

static enum clack_status set_locks(const struct step *step)
{
    return clack_set_locks(&parts.kbd, hex(step->first));
}

static enum clack_status set_code_page(const struct step *step)
{
    return clack_set_code_page(&parts.kbd, decimal(step->first));
}

/* The second argument is both BX and CX, since no function takes both. */
static enum clack_status call_int16(const struct step *step)
{
    uint16_t argument = (uint16_t)hex(step->second);
    struct clack_registers registers = {(uint16_t)hex(step->first), argument, argument, false};
    return clack_int16(&parts.kbd, &registers);
}

static enum clack_status call_osbyte(const struct step *step)
{
    uint8_t r1 = (uint8_t)decimal(step->second);
    uint8_t r2 = 0;
    return clack_acorn_osbyte(&parts.acorn, (uint8_t)decimal(step->first), &r1, &r2);
}

/* "define 97;98" writes ESC[97;98p. */
static enum clack_status define_key(const struct step *step)
{
    char text[64];
    snprintf(text, sizeof text, "\033[%sp", step->first);
    return clack_ansi_write(&parts.ansi, text, strlen(text));
}

static enum clack_status define_soft_key(const struct step *step)
{
    return clack_acorn_define(&parts.acorn, decimal(step->first), step->second);
}

static enum clack_status flush(const struct step *step)
{
    (void)step;
    clack_flush(&parts.kbd);
    return CLACK_OK;
}

/* This step chooses which build of the player runs, so nothing is left to do here. */
static enum clack_status regenerate(const struct step *step)
{
    (void)step;
    return CLACK_OK;
}

#ifndef RELEASE_1_0_0
static enum clack_status remap(const struct step *step)
{
    return clack_remap_key(&parts.kbd, key_named(step->first), key_named(step->second));
}
#endif

static const struct {
    const char *name;
    enum clack_status (*take)(const struct step *step);
} settings[] = {
    {"layout", set_layout},    {"hotkey", set_hotkey},        {"compose", set_compose},
    {"listen", set_listening}, {"console", set_console_mode}, {"repeat", set_repeat},
    {"locks", set_locks},      {"codepage", set_code_page},   {"int16", call_int16},
    {"fx", call_osbyte},       {"define", define_key},        {"softkey", define_soft_key},
    {"flush", flush},          {"regenerate", regenerate},
#ifndef RELEASE_1_0_0
    {"remap", remap},
#endif
};

bool settings_take(const struct step *step)
{
    for (size_t i = 0; i < COUNT(settings); i++) {
        if (same(step->name, settings[i].name)) {
            enum clack_status status = settings[i].take(step);
            if (status != CLACK_OK)
                printf(" status=%d", status);
            return true;
        }
    }
    return false;
}
