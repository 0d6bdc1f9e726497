/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "context/milenage.h"

#include <gcrypt.h>

#define SQN_LENGTH 6
#define HALF (BLOCK_LENGTH / 2)

bool block_from_hex(Slice text, Block *block)
{
    guint digits = 0;
    *block = (Block){0};
    if (slice_starts(text, "0x"))
        text = slice_skip(text, 2);
    for (size_t i = 0; i < text.len; i++) {
        if (is_blank(text.ptr[i]) || text.ptr[i] == ':')
            continue;
        int value = g_ascii_xdigit_value(text.ptr[i]);
        if (value < 0 || digits == 2 * BLOCK_LENGTH)
            return false;
        block->bytes[digits / 2] |= (guint8)(digits % 2 ? value : value << 4);
        digits++;
    }
    return digits == 2 * BLOCK_LENGTH;
}

static Block encrypt_block(Block key, Block block)
{
    gcry_cipher_hd_t cipher = NULL;
    gcry_check_version(NULL); /* initialises the library, if the host program has not */
    if (!gcry_cipher_open(&cipher, GCRY_CIPHER_AES128, GCRY_CIPHER_MODE_ECB, 0) &&
        !gcry_cipher_setkey(cipher, key.bytes, BLOCK_LENGTH))
        gcry_cipher_encrypt(cipher, block.bytes, BLOCK_LENGTH, NULL, 0);
    gcry_cipher_close(cipher);
    return block;
}

static Block xor_blocks(Block a, Block b)
{
    for (guint i = 0; i < BLOCK_LENGTH; i++)
        a.bytes[i] ^= b.bytes[i];
    return a;
}

/* OUT1 to OUT4 of TS 35.206 4.1. Only OUT1 has an `addend`. */
static Block output(const Usim *usim, Block input, Block addend, guint rotate_bytes,
                    guint8 constant)
{
    Block rotated;
    input = xor_blocks(input, usim->opc);
    for (guint i = 0; i < BLOCK_LENGTH; i++)
        rotated.bytes[i] = input.bytes[(i + rotate_bytes) % BLOCK_LENGTH];
    rotated.bytes[BLOCK_LENGTH - 1] ^= constant;
    return xor_blocks(encrypt_block(usim->k, xor_blocks(rotated, addend)), usim->opc);
}

Block milenage_opc(Block k, Block op)
{
    return xor_blocks(encrypt_block(k, op), op);
}

bool milenage_answer(const Usim *usim, Block rand, Block autn, AkaResult *result)
{
    const Block zero = {{0}};
    Block temp = encrypt_block(usim->k, xor_blocks(rand, usim->opc));
    Block ak_and_res = output(usim, temp, zero, 0, 1);
    memcpy(result->res, ak_and_res.bytes + HALF, RES_LENGTH);
    result->ck = output(usim, temp, zero, 4, 2);
    result->ik = output(usim, temp, zero, 8, 4);

    /* AUTN is SQN xor AK, AMF, MAC. IN1 is SQN and AMF, twice. */
    Block in1;
    for (guint i = 0; i < HALF; i++)
        in1.bytes[i] = in1.bytes[i + HALF] =
            autn.bytes[i] ^ (i < SQN_LENGTH ? ak_and_res.bytes[i] : 0);
    Block mac = output(usim, in1, temp, 8, 0);
    return memcmp(mac.bytes, autn.bytes + HALF, HALF) == 0;
}

bool milenage_answer_nonce(const Usim *usim, Slice nonce, AkaResult *result)
{
    Block blocks[2];
    gsize length = 0;
    if (!nonce.len)
        return false;
    g_autofree char *text = g_strndup(nonce.ptr, nonce.len);
    g_autofree guint8 *bytes = g_base64_decode(text, &length);
    if (length < sizeof blocks)
        return false;
    memcpy(blocks, bytes, sizeof blocks);
    return milenage_answer(usim, blocks[0], blocks[1], result);
}
