/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/nas_fields.h"

#include "content/imei.h"

#define NUMBER(name, value)                                                                        \
    {                                                                                              \
        name, FIELD_NUMBER, value, NULL                                                            \
    }
#define OTHER(name, kind, target)                                                                  \
    {                                                                                              \
        name, kind, target, NULL                                                                   \
    }

/* Wireshark 4.0 spells the prefixes of NAS fields nas_eps and nas_5gs. */
static const NasField FIELDS[] = {
    OTHER("s1ap", FIELD_CARRIER, NAS_IN_S1AP),
    NUMBER("s1ap.m_TMSI", NAS_TMSI),
    NUMBER("s1ap.RRC_Establishment_Cause", NAS_ESTABLISHMENT_CAUSE),
    NUMBER("s1ap.CSFallbackIndicator", NAS_CS_FALLBACK_INDICATOR),

    OTHER("ngap", FIELD_CARRIER, NAS_IN_NGAP),
    NUMBER("ngap.fiveG_TMSI", NAS_TMSI),
    OTHER("ngap.EmergencyFallbackIndicator_element", FIELD_PRESENCE,
          NAS_EMERGENCY_FALLBACK_INDICATOR),

    NUMBER("gsmtap.uplink", NAS_LOGGED_UPLINK),
    NUMBER("lte-rrc.establishmentCause", NAS_ESTABLISHMENT_CAUSE),
    OTHER("lte-rrc.systemInformationBlockType1_element", FIELD_PRESENCE, NAS_SIB1),
    OTHER("lte-rrc.eCallOverIMS_Support_r14", FIELD_PRESENCE, NAS_SIB1_ECALL),
    OTHER("nr-rrc.cellAccessRelatedInfo_element", FIELD_PRESENCE, NAS_SIB1),
    OTHER("nr-rrc.eCallOverIMS_Support", FIELD_PRESENCE, NAS_SIB1_ECALL),

    OTHER("nas-eps", FIELD_MESSAGE, NAS_EPS),
    NUMBER("nas-eps.security_header_type", NAS_SECURITY_HEADER),
    OTHER("nas-eps.nas_msg_emm_type", FIELD_TYPE, NAS_MOBILITY_TYPE),
    NUMBER("nas-eps.emm.cause", NAS_MOBILITY_CAUSE),
    NUMBER("nas-eps.emm.eps_att_type", NAS_ATTACH_TYPE),
    NUMBER("nas-eps.emm.service_type", NAS_SERVICE_TYPE),
    NUMBER("nas-eps.emm.type_of_id", NAS_IDENTITY_TYPE),
    NUMBER("nas-eps.emm.m_tmsi", NAS_TMSI),
    OTHER("nas-eps.emm.imei", FIELD_DIGITS, NAS_IMEI),
    OTHER("e212.imsi", FIELD_DIGITS, NAS_IMSI),
    NUMBER("nas-eps.emm.toc", NAS_CIPHERING),
    NUMBER("nas-eps.emm.toi", NAS_INTEGRITY),
    NUMBER("nas-eps.emm.ims_vops", NAS_VOICE_SUPPORT),
    NUMBER("nas-eps.emm.emc_bs", NAS_EMERGENCY_SUPPORT),
    OTHER("nas-eps.emm.ext_emerg_num_list.emerg_num", FIELD_EMERGENCY_NUMBER, 0),
    OTHER("gsm_a.dtap.emergency_bcd_num", FIELD_EMERGENCY_NUMBER, 0),
    OTHER("nas-eps.nas_msg_esm_type", FIELD_TYPE, NAS_SESSION_TYPE),
    NUMBER("nas-eps.esm.cause", NAS_SESSION_CAUSE),
    NUMBER("nas-eps.bearer_id", NAS_BEARER_ID),
    NUMBER("nas-eps.esm.linked_bearer_id", NAS_LINKED_BEARER_ID),
    NUMBER("nas-eps.esm.proc_trans_id", NAS_PTI),
    NUMBER("nas-eps.esm_request_type", NAS_REQUEST_TYPE),
    OTHER("gsm_a.gm.sm.apn", FIELD_PRESENCE, NAS_APN),
    OTHER("nas-eps.esm.pdn_ipv4", FIELD_IPV4, 0),
    OTHER("nas-eps.esm.pdn_ipv6_if_id", FIELD_INTERFACE_ID, 0),
    OTHER("gsm_a.gm.sm.pco.pcscf.ipv4", FIELD_PCSCF, 0),
    OTHER("gsm_a.gm.sm.pco.pcscf.ipv6", FIELD_PCSCF, 0),

    OTHER("nas-5gs", FIELD_MESSAGE, NAS_5GS),
    NUMBER("nas-5gs.security_header_type", NAS_SECURITY_HEADER),
    OTHER("nas-5gs.mm.message_type", FIELD_TYPE, NAS_MOBILITY_TYPE),
    NUMBER("nas-5gs.mm.5gmm_cause", NAS_MOBILITY_CAUSE),
    NUMBER("nas-5gs.mm.5gs_reg_type", NAS_ATTACH_TYPE),
    NUMBER("nas-5gs.mm.serv_type", NAS_SERVICE_TYPE),
    NUMBER("nas-5gs.mm.type_id", NAS_IDENTITY_TYPE),
    NUMBER("nas-5gs.5g_tmsi", NAS_TMSI),
    OTHER("nas-5gs.mm.imei", FIELD_DIGITS, NAS_IMEI),
    OTHER("nas-5gs.mm.imeisv", FIELD_DIGITS, NAS_IMEI),
    NUMBER("nas-5gs.mm.nas_sec_algo_enc", NAS_CIPHERING),
    NUMBER("nas-5gs.mm.nas_sec_algo_ip", NAS_INTEGRITY),
    NUMBER("nas-5gs.nw_feat_sup.emc", NAS_EMERGENCY_SUPPORT),
    NUMBER("nas-5gs.nw_feat_sup.emf", NAS_FALLBACK_SUPPORT),
    OTHER("nas-5gs.sm.message_type", FIELD_TYPE, NAS_SESSION_TYPE),
    NUMBER("nas-5gs.sm.5gsm_cause", NAS_SESSION_CAUSE),
    NUMBER("nas-5gs.pdu_session_id", NAS_BEARER_ID),
    NUMBER("nas-5gs.mm.req_type", NAS_REQUEST_TYPE),
    OTHER("nas-5gs.cmn.dnn", FIELD_PRESENCE, NAS_APN),
    OTHER("nas-5gs.sm.pdu_addr_inf_ipv4", FIELD_IPV4, 0),
    OTHER("nas-5gs.sm.pdu_addr_inf_ipv6", FIELD_INTERFACE_ID, 0),

    OTHER("gsm_a.dtap", FIELD_MESSAGE, NAS_CS),
    OTHER("gsm_a.dtap.msg_mm_type", FIELD_TYPE, NAS_MOBILITY_TYPE),
    {"gsm_a.dtap.rej_cause", FIELD_NUMBER, NAS_MOBILITY_CAUSE, "gsm_a.gm.gmm.cause"},
    NUMBER("gsm_a.dtap.service_type", NAS_SERVICE_TYPE),
    OTHER("gsm_a.dtap.msg_cc_type", FIELD_TYPE, NAS_SESSION_TYPE),
    {"gsm_a.dtap.cause", FIELD_NUMBER, NAS_SESSION_CAUSE, "q931.cause_value"},
    NUMBER("gsm_a.dtap.tio", NAS_BEARER_ID),
    NUMBER("gsm_a.dtap.ti_flag", NAS_TI_FLAG),
    OTHER("gsm_a.dtap.serv_cat_b1", FIELD_BIT, NAS_CATEGORY),
    OTHER("gsm_a.dtap.serv_cat_b2", FIELD_BIT, NAS_CATEGORY),
    OTHER("gsm_a.dtap.serv_cat_b3", FIELD_BIT, NAS_CATEGORY),
    OTHER("gsm_a.dtap.serv_cat_b4", FIELD_BIT, NAS_CATEGORY),
    OTHER("gsm_a.dtap.serv_cat_b5", FIELD_BIT, NAS_CATEGORY),
    OTHER("gsm_a.dtap.serv_cat_b6", FIELD_BIT, NAS_CATEGORY),
    OTHER("gsm_a.dtap.serv_cat_b7", FIELD_BIT, NAS_CATEGORY),
};

/* For each field id, 1 + its place in FIELDS; or 0. A tree that is shown has every item looked up.
 */
static GByteArray *places;
G_STATIC_ASSERT(G_N_ELEMENTS(FIELDS) < G_MAXUINT8);

static header_field_info *look_up(const char *name)
{
    header_field_info *info = proto_registrar_get_byname(name);
    g_autofree char *older = g_strdelimit(g_strdup(name), "-", '_');
    return info ? info : proto_registrar_get_byname(older);
}

static void place(GArray *ids, const header_field_info *info, size_t index)
{
    guint known = places->len;
    if ((guint)info->id >= known) {
        g_byte_array_set_size(places, (guint)info->id + 1);
        memset(places->data + known, 0, places->len - known);
    }
    places->data[info->id] = (guint8)(index + 1);
    /* Wireshark 4.0 makes a carrier's item, at the top of the tree, without its being wanted. */
    if (FIELDS[index].kind == FIELD_CARRIER && !WIRESHARK_AT_LEAST(4, 2))
        return;
    g_array_insert_val(ids, info->type == FT_PROTOCOL ? 0 : ids->len, info->id);
}

GArray *nas_fields_attach(void)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(int));
    places = g_byte_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(FIELDS); i++) {
        /* Several fields may have one name. */
        const header_field_info *info = look_up(FIELDS[i].name);
        while (info && info->same_name_prev_id != -1)
            info = proto_registrar_get_nth((guint)info->same_name_prev_id);
        for (; info; info = info->same_name_next)
            place(ids, info, i);
    }
    return ids;
}

const NasField *nas_field_with_id(int id)
{
    return (guint)id < places->len && places->data[id] ? &FIELDS[places->data[id] - 1] : NULL;
}

static gint64 number_of(field_info *item)
{
    switch (item->hfinfo->type) {
    case FT_UINT8:
    case FT_UINT16:
    case FT_UINT24:
    case FT_UINT32:
        return fvalue_get_uinteger(FIELD_VALUE(item));
    case FT_BOOLEAN:
        return fvalue_get_uinteger64(FIELD_VALUE(item)) != 0;
    case FT_UINT40:
    case FT_UINT64:
        return (gint64)(fvalue_get_uinteger64(FIELD_VALUE(item)) & G_MAXINT64);
    default:
        return NAS_ABSENT;
    }
}

static const char *text_of(field_info *item)
{
    return item->hfinfo->type == FT_STRING ? fvalue_get_string(FIELD_VALUE(item)) : "";
}

/* An IMEI and an IMEISV agree in all but their last digits. */
static gint64 digits_of(field_info *item, NasValue value)
{
    guint64 number;
    Slice digits = slice_take(slice_of(text_of(item)), IMEI_DIGITS - (value == NAS_IMEI));
    return slice_to_number(digits, 10, &number) ? (gint64)number : NAS_ABSENT;
}

static const char *cause_in_words(const NasField *field, const field_info *item, guint32 cause)
{
    const header_field_info *info = field->words_from ? look_up(field->words_from) : item->hfinfo;
    if (!info || !info->strings)
        return NULL;
    if (info->display & BASE_RANGE_STRING)
        return try_rval_to_str(cause, info->strings);
    if (info->display & BASE_EXT_STRING)
        return try_val_to_str(cause,
                              VALUE_STRING_EXT_VS_P((const value_string_ext *)info->strings));
    return try_val_to_str(cause, info->strings);
}

/* The item's bytes and all that follow in its data source, up to `length`. */
static Slice bytes_at(const field_info *item, int length)
{
    length =
        item->ds_tvb ? MIN(length, tvb_captured_length_remaining(item->ds_tvb, item->start)) : 0;
    return length > 0 ? (Slice){(const char *)tvb_get_ptr(item->ds_tvb, item->start, length),
                                (size_t)length}
                      : SLICE_NONE;
}

static bool read_address(const field_info *item, IpAddress *address)
{
    Slice bytes = bytes_at(item, item->length);
    if (bytes.len != 4 && bytes.len != sizeof address->bytes)
        return false;
    address->length = (guint8)bytes.len;
    memcpy(address->bytes, bytes.ptr, bytes.len);
    return true;
}

static void read_interface_id(const field_info *item, guint64 *id)
{
    Slice bytes = bytes_at(item, item->length);
    if (bytes.len == sizeof *id)
        memcpy(id, bytes.ptr, bytes.len);
}

static void read_number(const NasField *field, field_info *item, NasMessage *message)
{
    gint64 number = message->values[field->target] = number_of(item);
    if (field->target == NAS_MOBILITY_CAUSE)
        message->mobility_cause = cause_in_words(field, item, (guint32)number);
    else if (field->target == NAS_SESSION_CAUSE)
        message->session_cause = cause_in_words(field, item, (guint32)number);
}

void nas_field_read(const NasField *field, field_info *item, NasMessage *message)
{
    gint64 *value = &message->values[field->target];
    switch (field->kind) {
    case FIELD_NUMBER:
    case FIELD_TYPE:
        if (*value == NAS_ABSENT)
            read_number(field, item, message);
        break;
    case FIELD_DIGITS:
        if (*value == NAS_ABSENT)
            *value = digits_of(item, field->target);
        break;
    case FIELD_PRESENCE:
        *value = 1;
        break;
    case FIELD_BIT:
        *value = MAX(*value, 0) | (number_of(item) > 0 ? (gint64)item->hfinfo->bitmask : 0);
        break;
    case FIELD_IPV4:
        read_address(item, &message->ipv4);
        break;
    case FIELD_INTERFACE_ID:
        read_interface_id(item, &message->interface_id);
        break;
    case FIELD_PCSCF:
        if (message->pcscf_count < NAS_MAX_PCSCFS)
            message->pcscf_count += read_address(item, &message->pcscfs[message->pcscf_count]);
        break;
    case FIELD_EMERGENCY_NUMBER:
        if (message->number_count < NAS_MAX_NUMBERS)
            message->numbers[message->number_count++] = text_of(item);
        break;
    case FIELD_CARRIER:
    case FIELD_MESSAGE:
        break;
    }
}
