/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/placing.h"

bool place_as_duplicate(Event *event, Transaction *transactions, guint64 digest)
{
    FOR_EACH_RECENT (each, transactions) {
        Sending *original = transaction_find_sending(each, digest, event->time);
        if (!original)
            continue;
        event->kind = EVENT_COPY;
        event->sending = original;
        event->transaction = each;
        event->dialog = original->dialog ? original->dialog : each->dialog;
        event->from_ue = each->from_ue == !original->status;
        return true;
    }
    return false;
}

bool place_as_copy(Event *event, Transaction *transactions, guint64 digest)
{
    if (!place_as_duplicate(event, transactions, digest))
        return false;
    event->is_repeat = sending_repeat(event->sending, event->time);
    return true;
}

/* The earlier sending of a request, or of a response that its sender repeats until it is
 * acknowledged. Its bytes need not be the same. */
static Sending *find_repeated(const Event *event)
{
    const SipMessage *message = event->message;
    Transaction *transaction = event->transaction;
    if (!message->status)
        return message->method != METHOD_ACK && transaction->frame ? &transaction->request : NULL;
    guint32 rseq = slice_to_uint(sip_header_value(message->headers[HEADER_RSEQ]), 0);
    if (event->from_ue || !event->dialog || (message->status < 200 && !rseq))
        return NULL;
    Sending *earlier = transaction->responses;
    while (earlier && (earlier->status != message->status || earlier->dialog != event->dialog ||
                       (message->status < 200 && earlier->rseq != rseq)))
        earlier = earlier->previous;
    return earlier;
}

void place_as_message(Event *event, guint64 digest)
{
    Transaction *transaction = event->transaction;
    SipMessage *message = event->message;
    event->kind = EVENT_MESSAGE;
    if (message->status)
        message->method = transaction->method;
    event->sending = find_repeated(event);
    if (event->sending) {
        event->is_repeat = true;
        event->sending->digest = digest;
        sending_repeat(event->sending, event->time);
    } else {
        event->sending = transaction_add(transaction, message, digest, event->frame, event->time);
        event->sending->dialog = event->dialog;
    }
    if (event->sending != &transaction->request)
        return;
    transaction->transport = event->envelope->transport;
    transaction->is_relayed = event->envelope->is_relayed || event->envelope->is_made_up;
}

void place_as_skipped(Event *event, const char *reason)
{
    event->kind = EVENT_SKIPPED;
    event->skip_reason = reason;
}
