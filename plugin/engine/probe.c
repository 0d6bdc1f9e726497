/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How a check reads its header and reports what it found. */
#include "engine/check.h"

#include "base/text.h"

G_GNUC_PRINTF(4, 0)
static void record(Probe *probe, Outcome outcome, Slice span, const char *format, va_list arguments)
{
    if (outcome <= probe->outcome)
        return;
    probe->outcome = outcome;
    probe->seen = arena_vprintf(probe->situation->arena, format, arguments);
    probe->expected = NULL;
    if (span.len)
        probe->span = span;
}

void probe_fail(Probe *probe, Slice span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(probe, OUTCOME_FAIL, span, format, arguments);
    va_end(arguments);
}

void probe_doubt(Probe *probe, Slice span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(probe, OUTCOME_WARN, span, format, arguments);
    va_end(arguments);
}

static void leave_unchecked(Probe *probe, Outcome outcome, const char *reason)
{
    if (outcome > probe->outcome) {
        probe->outcome = outcome;
        probe->seen = reason;
    }
}

void probe_lack(Probe *probe, const char *reason)
{
    leave_unchecked(probe, OUTCOME_LACKING, reason);
}

void probe_leave_open(Probe *probe, const char *reason)
{
    leave_unchecked(probe, OUTCOME_OPEN, reason);
}

void probe_stay_silent(Probe *probe)
{
    if (probe->outcome == OUTCOME_PASS)
        probe->outcome = OUTCOME_SILENT;
}

void probe_expect(Probe *probe, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!probe->expected)
        probe->expected = arena_vprintf(probe->situation->arena, format, arguments);
    va_end(arguments);
}

const char *probe_show(const Probe *probe, Slice text)
{
    return text.len ? text_show(probe->situation->arena, text) : "empty";
}

const char *probe_subject(const Probe *probe)
{
    return probe->rule->header_name ? probe->rule->header_name : "Request-URI";
}

NameAddr probe_address(const Probe *probe)
{
    switch (probe->rule->header) {
    case HEADER_FROM:
        return probe->message->from;
    case HEADER_TO:
        return probe->message->to;
    case HEADER_CONTACT:
        return probe->message->contact;
    case HEADER_VIA:
        return (NameAddr){.params = probe->message->via.params};
    default:
        return sip_first_address(probe->header);
    }
}

Slice probe_uri(const Probe *probe)
{
    return probe->rule->header_name ? probe_address(probe).uri : probe->message->request_uri;
}

bool probe_has_argument(const Probe *probe, const char *word)
{
    for (const char *const *argument = probe->arguments; *argument; argument++) {
        if (g_ascii_strcasecmp(*argument, word) == 0)
            return true;
    }
    return false;
}

bool probe_is_ue_address(const Probe *probe, const IpAddress *address)
{
    const IpAddress *source = &probe->situation->envelope->source;
    return ip_range_contains(&(IpRange){*source, MIN(source->length * 8U, 64)}, address);
}

bool probe_trusts_addresses(Probe *probe)
{
    if (!probe->situation->addresses_real && probe->situation->envelope->is_made_up)
        probe_lack(probe, "the log does not give the packet's addresses, ports and transport");
    else if (!probe->situation->addresses_real)
        probe_lack(probe, probe->situation->envelope->source.length
                              ? "the packet's source is none of the addresses in the message (a "
                                "NAT, or a log with made-up addresses)"
                              : "the capture has no IP addresses");
    return probe->situation->addresses_real;
}
