/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One call of one UE: an initial INVITE, its dialogs and their transactions. */
#ifndef IMSCONF_TIMELINE_CALL_H
#define IMSCONF_TIMELINE_CALL_H

#include "timeline/call_kind.h"
#include "timeline/dialog.h"
#include "timeline/key.h"

/* The UE's own quality-of-service precondition (RFC 3312). */
typedef enum {
    PRECONDITION_NONE,     /* none is offered, or it is met */
    PRECONDITION_OFFERED,  /* mandatory and unmet */
    PRECONDITION_PROGRESS, /* and a reliable 183 has come that says nothing of it */
    PRECONDITION_AGREED,   /* a reliable answer keeps it */
    PRECONDITION_ASKED,    /* and asks the UE to confirm it */
} Precondition;

typedef struct Call {
    Key key;
    GList link;
    struct Call *previous; /* with the same identifiers: the try before this one, or NULL */
    Device *device;        /* NULL for most calls that are not followed */
    CallKind kind;
    IpAddress peer; /* where its first request went */

    bool is_followed : 1; /* the readers get its events, and it is kept after its end */
    bool is_beside : 1;   /* an ordinary call that is followed since an emergency began in it */
    bool is_counted : 1;  /* its device knows it as an attempt */
    bool is_foreign : 1;  /* a leg inside the network */
    bool is_incoming : 1;
    bool has_history : 1;       /* false: the capture began after the call did */
    bool has_unseen_answer : 1; /* the UE acknowledged a 2xx that the capture lacks */
    bool addresses_real : 1;
    bool on_hold : 1;    /* by the UE */
    bool peer_holds : 1; /* by the other side */
    bool location_sent : 1;
    bool ended : 1;
    bool marked_early : 1;
    bool is_redirected : 1; /* by a 380 of type emergency */
    Access access : 8;
    Precondition precondition : 8;
    guint32 access_frame;
    guint32 frame;
    guint32 marked_frame; /* where the network asserted an emergency number */

    const char *call_id;
    const char *local_uri;
    const char *remote_uri;
    const char *session_id;
    char *local_tag;
    const char *sent_by; /* of the first INVITE */
    char *first_contact; /* the URI in that INVITE's Contact */
    Learned contact;     /* the URI in the UE's latest INVITE or UPDATE */
    guint64 origin_hash; /* of the UE's latest o= line */
    Challenge challenge;

    Transaction *transactions; /* the latest first */
    Transaction *initial;      /* the UE's INVITE that began it; NULL if there is none */
    Transaction *invite;       /* the UE's latest INVITE, or NULL */
    Dialog *dialogs;
    struct Media *media;
    const Redirection *redirection; /* the 380 to the device's attempt before this one */

    const char *update_due; /* why TS 24.229 5.1.6.10 demands an UPDATE that has not come */
    GBytes *msd;            /* the UE's latest that could be decoded */
    guint32 msd_frame;
    guint msd_identifier;
    const Transaction *msd_request; /* a send-data request that the UE has not answered */
    guint32 msd_request_frame;
    char *msd_request_id; /* of the latest such request */
    char *msd_request_datatype;

    /* The timeline only keeps these for others. */
    GPtrArray *deferred;
    struct Course *course;
} Call;

/* From its first captured request, which is the UE's unless `is_incoming`. */
Call *call_new(const SipMessage *request, const Envelope *envelope, bool is_incoming);
void call_free(Call *call);

/* The UE's latest INVITE. Without one, all of it is zero. */
const Transaction *call_invite(const Call *call);
/* The dialog that a request from the UE is meant for, even if its tag is wrong. NULL if the
 * capture may have missed the response that made it. */
Dialog *call_dialog_for(const Call *call, const SipMessage *request);
/* True for an INVITE that starts the call, or starts it again after a failure. */
bool invite_is_initial(const Call *call, const SipMessage *invite);
/* A digest of the SDP's o= line; 0 without one. */
guint64 offer_origin(Content *content);
/* True if the UE's latest o= line had this value. */
bool call_has_origin(const Call *call, Slice value);
/* True if a re-INVITE's offer differs from the UE's last one. */
bool call_is_modified_by(const Call *call, Content *content);

/* An emergency call or an eCall, whether the UE or the network found that out, or an ordinary
 * call to an emergency number. */
bool call_is_attempt(const Call *call);
/* True once a dialog is confirmed, also where the capture missed the 2xx. */
bool call_was_answered(const Call *call);
/* The BYE that releases its last confirmed dialog, or NULL. */
const Transaction *call_release(const Call *call);
/* True from its INVITE until it is refused or released. */
bool call_is_live(const Call *call);

#endif
