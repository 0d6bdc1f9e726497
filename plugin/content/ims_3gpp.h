/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The body by which the network refuses or redirects an emergency (TS 24.229 7.6). */
#ifndef IMSCONF_CONTENT_IMS_3GPP_H
#define IMSCONF_CONTENT_IMS_3GPP_H

#include "content/content.h"

/* Each is empty where the body lacks it. */
typedef struct {
    Slice type;
    Slice action;
    Slice reason;
} AlternativeService;

AlternativeService ims_3gpp_read(Content *content);
bool ims_3gpp_is_emergency(Content *content);

#endif
