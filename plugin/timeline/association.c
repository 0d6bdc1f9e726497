/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/association.h"

#include "sip/security.h"

void association_clear(Association *association)
{
    g_free(association->client.text);
    g_free(association->server.text);
    *association = (Association){0};
}

bool association_is_verified_by(const Association *association, const SipMessage *request)
{
    return association->server.text &&
           security_lists_equal(sip_values(request->headers[HEADER_SECURITY_VERIFY]),
                                sip_values_in(slice_of(association->server.text)));
}

bool association_has_port(const Association *association, guint port)
{
    return port && (security_port(association->client.text, "port-c", port) == port ||
                    security_port(association->client.text, "port-s", port) == port);
}

bool association_has_spi(const Association *association, guint32 spi)
{
    FOR_EACH_VALUE (item, sip_values_in(slice_of(association->server.text))) {
        if (security_number(item.value, "spi-c") == spi ||
            security_number(item.value, "spi-s") == spi)
            return true;
    }
    return false;
}
