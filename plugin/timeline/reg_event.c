/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The identities that a NOTIFY of the reg event lists (RFC 3680). */
#include "timeline/registration.h"

#include "content/xml.h"
#include "sip/mime.h"

static bool lists_identity(const XmlElement *reginfo, Slice uri)
{
    FOR_EACH_CHILD (entry, reginfo) {
        if (sip_uri_equal(xml_attribute(entry, "aor"), uri))
            return true;
    }
    return false;
}

void registration_learn_notify(Registration *registration, Arena *arena, const SipMessage *notify,
                               guint32 frame)
{
    const MimePart *part = mime_find(mime_parse(arena, notify).parts, "application/reginfo+xml");
    const XmlElement *reginfo =
        part ? xml_parse(arena, slice_trim(part->bytes), SLICE_NONE).root : NULL;
    if (!xml_is(reginfo, NULL, "reginfo"))
        return;

    enum { MAX_LIST_BYTES = 8192 };
    g_autoptr(GString) list = g_string_new(NULL);
    FOR_EACH_CHILD (entry, reginfo) {
        Slice uri = xml_attribute(entry, "aor");
        if (uri.len && slice_is(xml_attribute(entry, "state"), "active") &&
            list->len < MAX_LIST_BYTES)
            g_string_append_printf(list, "%s<%s>", list->len ? ", " : "", arena_copy(arena, uri));
    }
    const char *known = registration->notified_uris.text ? registration->notified_uris.text
                                                         : registration->associated_uris.text;
    bool partial = slice_is(xml_attribute(reginfo, "state"), "partial");
    FOR_EACH_VALUE (item, sip_values_in(slice_of(partial ? known : NULL))) {
        if (list->len < MAX_LIST_BYTES && !lists_identity(reginfo, sip_identity_uri(item.value)))
            g_string_append_printf(list, "%s%s", list->len ? ", " : "",
                                   arena_copy(arena, item.value));
    }
    learned_set(&registration->notified_uris, slice_of(list->str), frame);
}
