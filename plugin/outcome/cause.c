/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/cause.h"

#include "base/text.h"
#include "content/ims_3gpp.h"

#define MAX_CAUSE_BYTES 400

const char *status_text(Arena *arena, const SipMessage *response)
{
    Slice words = response->start_line;
    slice_cut_word(&words);
    return text_show(arena, words);
}

G_GNUC_PRINTF(2, 3)
static void add(GString *cause, const char *format, ...)
{
    va_list arguments;
    if (cause->len > MAX_CAUSE_BYTES)
        return;
    g_string_append(cause, cause->len ? "; " : "");
    va_start(arguments, format);
    g_string_append_vprintf(cause, format, arguments);
    va_end(arguments);
}

/* RFC 3326. */
static void add_reason(GString *cause, Arena *arena, Slice value)
{
    Slice text = sip_param(sip_params_of(value), "text").value;
    Slice number = sip_param(sip_params_of(value), "cause").value;
    const char *code = arena_printf(arena, "%s%s%s", text_show(arena, sip_bare_value(value)),
                                    number.len ? " cause " : "", text_show(arena, number));
    if (text.len)
        add(cause, "%s (%s)", text_show(arena, text), code);
    else
        add(cause, "%s", code);
}

/* A code, the agent's name, and a quoted text (RFC 3261 20.43). */
static void add_warning(GString *cause, Arena *arena, Slice value)
{
    Slice code = slice_cut_word(&value);
    Slice text = value;
    slice_cut(&text, '"');
    add(cause, "%s", text_show(arena, text.len ? slice_cut(&text, '"') : code));
}

static void add_alternative(GString *cause, Content *content)
{
    AlternativeService service = ims_3gpp_read(content);
    if (service.reason.len)
        add(cause, "%s", text_show(content->arena, service.reason));
    if (service.type.len)
        add(cause, "type %s", text_show(content->arena, service.type));
    if (service.action.len)
        add(cause, "action %s", text_show(content->arena, service.action));
}

static void add_seconds(GString *cause, const SipHeader *header, const char *words)
{
    Slice value = sip_bare_value(sip_header_value(header));
    value = slice_cut(&value, '(');
    guint32 seconds = slice_to_uint(slice_trim(value), G_MAXUINT32);
    if (seconds != G_MAXUINT32)
        add(cause, "%s %u s", words, seconds);
}

const char *cause_of(Content *content)
{
    const SipMessage *message = content->message;
    Arena *arena = content->arena;
    g_autoptr(GString) cause = g_string_new(NULL);
    FOR_EACH_VALUE (item, sip_values(message->headers[HEADER_REASON]))
        add_reason(cause, arena, item.value);
    FOR_EACH_VALUE (item, sip_values(message->headers[HEADER_WARNING]))
        add_warning(cause, arena, item.value);
    add_alternative(cause, content);
    if (message->status / 100 == 3 && message->contact.uri.len)
        add(cause, "Contact %s", text_show(arena, message->contact.uri));
    add_seconds(cause, message->headers[HEADER_RETRY_AFTER], "retry after");
    if (message->status == 422)
        add_seconds(cause, sip_message_header_named(arena, message, "Min-SE"), "at least");
    else if (message->status == 423)
        add_seconds(cause, message->headers[HEADER_MIN_EXPIRES], "at least");
    return cause->len ? arena_copy(arena, slice_of(cause->str)) : NULL;
}
