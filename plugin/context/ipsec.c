/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "context/ipsec.h"

#include <gcrypt.h>

#define TRAILER_LENGTH 2
#define SALT_LENGTH 4
#define GCM_IV_LENGTH 8
#define GCM_ICV_LENGTH 16
#define KDF_LENGTH 32

static const struct {
    const char *name;
    int algorithm;
    guint iv_length;
    guint key_length;
} CIPHERS[CIPHER_UNSUPPORTED] = {
    [CIPHER_NULL] = {"null", GCRY_CIPHER_NONE, 0, 0},
    [CIPHER_3DES] = {"des-ede3-cbc", GCRY_CIPHER_3DES, 8, 24},
    [CIPHER_AES] = {"aes-cbc", GCRY_CIPHER_AES128, 16, 16},
    [CIPHER_GCM] = {"aes-gcm", GCRY_CIPHER_AES128, GCM_IV_LENGTH, 16},
};

static const struct {
    const char *name;
    int hash;
    guint icv_length;
} INTEGRITIES[INTEGRITY_UNSUPPORTED] = {
    [INTEGRITY_NULL] = {"null", GCRY_MD_NONE, 0},
    [INTEGRITY_MD5] = {"hmac-md5-96", GCRY_MD_MD5, 12},
    [INTEGRITY_SHA1] = {"hmac-sha-1-96", GCRY_MD_SHA1, 12},
    [INTEGRITY_SHA256] = {"hmac-sha2-256-128", GCRY_MD_SHA256, 16},
    [INTEGRITY_GMAC] = {"aes-gmac", GCRY_MD_NONE, GCM_ICV_LENGTH},
};

/* A name with "-us" differs only in its salt. */
static bool is_named(Slice value, const char *name)
{
    Slice suffix = slice_skip(value, strlen(name));
    return slice_starts(value, name) && (!suffix.len || slice_is(suffix, "-us"));
}

void ipsec_choose_algorithms(IpsecKeys *keys, Slice ealg, Slice alg)
{
    keys->cipher = CIPHER_NULL;
    keys->integrity = INTEGRITY_NULL;
    while (keys->cipher < CIPHER_UNSUPPORTED && !is_named(ealg, CIPHERS[keys->cipher].name))
        keys->cipher++;
    while (keys->integrity < INTEGRITY_UNSUPPORTED &&
           !is_named(alg, INTEGRITIES[keys->integrity].name))
        keys->integrity++;
    if (keys->cipher == CIPHER_GCM)
        keys->integrity = INTEGRITY_NULL;
    if (keys->integrity == INTEGRITY_UNSUPPORTED ||
        (keys->integrity == INTEGRITY_GMAC && keys->cipher != CIPHER_NULL))
        keys->cipher = CIPHER_UNSUPPORTED;
}

static void hmac(int hash, const void *key, size_t key_length, Slice data,
                 guint8 digest[KDF_LENGTH])
{
    gcry_md_hd_t state = NULL;
    memset(digest, 0, KDF_LENGTH);
    if (!gcry_md_open(&state, hash, GCRY_MD_FLAG_HMAC) && !gcry_md_setkey(state, key, key_length)) {
        gcry_md_write(state, data.ptr, data.len);
        memcpy(digest, gcry_md_read(state, hash), gcry_md_get_algo_dlen(hash));
    }
    gcry_md_close(state);
}

/* The function of TS 33.220 annex B, keyed with CK and IK, for one parameter. */
static void derive(const IpsecKeys *keys, char code, const char *label, guint8 output[KDF_LENGTH])
{
    Block key[] = {keys->ck, keys->ik};
    char input[32];
    int length = g_snprintf(input, sizeof input, "%c%s%c%c", code, label, 0, (int)strlen(label));
    hmac(GCRY_MD_SHA256, key, sizeof key, (Slice){input, (size_t)length}, output);
}

/* HMAC pads a short key with zeros, so IK serves SHA-1 as it is. */
static bool hmac_fits(const IpsecKeys *keys, Slice covered, Slice icv)
{
    guint8 key[KDF_LENGTH] = {0};
    guint8 digest[KDF_LENGTH];
    if (keys->integrity == INTEGRITY_NULL)
        return false;
    if (keys->integrity == INTEGRITY_SHA256)
        derive(keys, 0x5a, "HMAC-SHA2-256-128", key);
    else
        memcpy(key, keys->ik.bytes, BLOCK_LENGTH);
    hmac(INTEGRITIES[keys->integrity].hash, key, sizeof key, covered, digest);
    return memcmp(digest, icv.ptr, icv.len) == 0;
}

/* The third key of 3DES is the first one again. */
static bool decrypt_cbc(const IpsecKeys *keys, Slice iv, guint8 *text, size_t length)
{
    Block key[] = {keys->ck, keys->ck};
    gcry_cipher_hd_t state = NULL;
    bool done =
        !gcry_cipher_open(&state, CIPHERS[keys->cipher].algorithm, GCRY_CIPHER_MODE_CBC, 0) &&
        !gcry_cipher_setkey(state, key, CIPHERS[keys->cipher].key_length) &&
        !gcry_cipher_setiv(state, iv.ptr, iv.len) &&
        !gcry_cipher_decrypt(state, text, length, NULL, 0);
    gcry_cipher_close(state);
    return done;
}

/* RFC 4106, or RFC 4543, which encrypts nothing. With "-us" the salt's last two bits depend on the
 * association, and the ICV tells which they are. Without a right ICV, the plain salt is used. */
static bool open_gcm(const IpsecKeys *keys, Slice covered, Slice icv, guint8 *plain)
{
    bool encrypts = keys->cipher == CIPHER_GCM;
    Slice clear = encrypts ? slice_take(covered, ESP_HEADER_LENGTH) : covered;
    Slice secret = slice_skip(covered, ESP_HEADER_LENGTH + GCM_IV_LENGTH);
    guint8 derived[KDF_LENGTH];
    guint8 nonce[SALT_LENGTH + GCM_IV_LENGTH];
    derive(keys, encrypts ? 0x59 : 0x58, encrypts ? "AES_GCM_SALT" : "AES_GMAC_SALT", derived);
    memcpy(nonce, derived + KDF_LENGTH - SALT_LENGTH, SALT_LENGTH);
    memcpy(nonce + SALT_LENGTH, covered.ptr + ESP_HEADER_LENGTH, GCM_IV_LENGTH);

    gcry_cipher_hd_t state = NULL;
    bool fits = false;
    bool is_ready = !gcry_cipher_open(&state, GCRY_CIPHER_AES128, GCRY_CIPHER_MODE_GCM, 0) &&
                    !gcry_cipher_setkey(state, encrypts ? &keys->ck : &keys->ik, BLOCK_LENGTH);
    for (int bits = 3; is_ready && !fits && bits >= 0; bits--) {
        nonce[SALT_LENGTH - 1] = (guint8)(derived[KDF_LENGTH - 1] ^ bits);
        fits =
            !gcry_cipher_reset(state) && !gcry_cipher_setiv(state, nonce, sizeof nonce) &&
            !gcry_cipher_authenticate(state, clear.ptr, clear.len) &&
            (!encrypts || !gcry_cipher_decrypt(state, plain, secret.len, secret.ptr, secret.len)) &&
            !gcry_cipher_checktag(state, icv.ptr, icv.len);
    }
    gcry_cipher_close(state);
    return fits;
}

/* Without a right ICV, only the default padding and a likely protocol show that the key fits. */
static bool read_trailer(const guint8 *plain, EspParts *parts)
{
    static const char LIKELY[] = {4, 6, 17, 41}; /* IPv4, TCP, UDP, IPv6 */
    guint padding = plain[parts->plain_length - TRAILER_LENGTH];
    if (padding > parts->plain_length - TRAILER_LENGTH)
        return false;
    parts->payload_length = parts->plain_length - TRAILER_LENGTH - padding;
    parts->next_header = plain[parts->plain_length - 1];
    bool is_likely = memchr(LIKELY, parts->next_header, sizeof LIKELY);
    for (guint i = 0; i < padding; i++)
        is_likely &= plain[parts->payload_length + i] == i + 1;
    return parts->is_authentic || is_likely;
}

bool ipsec_open(const IpsecKeys *keys, Slice packet, guint8 *plain, EspParts *parts)
{
    if (keys->cipher == CIPHER_UNSUPPORTED)
        return false;
    bool is_gcm = keys->cipher == CIPHER_GCM || keys->integrity == INTEGRITY_GMAC;
    *parts = (EspParts){
        .iv_length = is_gcm ? GCM_IV_LENGTH : CIPHERS[keys->cipher].iv_length,
        .icv_length = is_gcm ? GCM_ICV_LENGTH : INTEGRITIES[keys->integrity].icv_length,
    };
    guint start = ESP_HEADER_LENGTH + parts->iv_length;
    if (packet.len < start + TRAILER_LENGTH + parts->icv_length)
        return false;
    Slice covered = slice_take(packet, packet.len - parts->icv_length);
    Slice icv = slice_skip(packet, covered.len);
    parts->plain_length = (guint)covered.len - start;
    memcpy(plain, packet.ptr + start, parts->plain_length);

    gcry_check_version(NULL); /* initialises the library, if the host program has not */
    parts->is_authentic =
        is_gcm ? open_gcm(keys, covered, icv, plain) : hmac_fits(keys, covered, icv);
    Slice iv = {packet.ptr + ESP_HEADER_LENGTH, parts->iv_length};
    if (!is_gcm && iv.len && !decrypt_cbc(keys, iv, plain, parts->plain_length))
        return false;
    return read_trailer(plain, parts);
}
