/*
 * key.c
 *	  Keys from values, and values from keys.
 */
#include "index/key.h"

#include <math.h>

#define SIGN_BIT (UINT64_C(1) << 63)

const AdaField ada_all_records_field = {.name = "##",
										.format = 'A',
										.options = ADA_DE | ADA_NV,
										.code_page = &ada_utf8_page,
										.file_code_page = &ada_utf8_page};

const AdaRange ada_all_keys = {{{(const uint8_t *) "", 0}, false},
							   {{(const uint8_t *) "\xFF", 1}, false}};

void
ada_key_append_tag(AdaBuffer *out, const char *name, AdaKeyTag tag)
{
	uint8_t *header = ada_buffer_extend(out, ADA_KEY_HEADER_LENGTH);

	header[0] = name[0];
	header[1] = name[1];
	header[2] = tag;
}

/* Floats that compare equal get one key: both zeros, and all NaNs. */
static void
append_float(AdaBuffer *out, double real)
{
	uint8_t *body = ada_buffer_extend(out, sizeof(real));
	uint64_t bits = 0;

	if (isnan(real))
		bits = UINT64_C(0x7FF8) << 48;
	else if (real != 0)
		memcpy(&bits, &real, sizeof(bits));
	bits = bits & SIGN_BIT ? ~bits : bits | SIGN_BIT;
	for (int i = sizeof(real) - 1; i >= 0; i--, bits >>= 8)
		body[i] = (uint8_t) bits;
}

void
ada_key_append(AdaBuffer *out, const AdaField *descriptor, AdaBytes value)
{
	AdaOrder order = ada_field_order(descriptor);

	ada_key_append_tag(out, descriptor->name,
					   value.data != NULL ? ADA_KEY_VALUE : ADA_KEY_NULL);
	if (value.data == NULL)
		return;
	if (order == ADA_BY_FLOAT)
	{
		append_float(out, ada_number_to_double(value));
		return;
	}
	if (order == ADA_BY_INTEGER)
		ada_buffer_append_byte(out, ada_number_is_negative(value)
										? 0x80 - value.length
										: 0x80 + value.length);
	ada_buffer_append(out, value);
}

AdaBytes
ada_key_value(const AdaField *descriptor, AdaBytes key, AdaNumber *space)
{
	AdaOrder order = ada_field_order(descriptor);
	uint64_t bits;
	double real;

	if (ada_take_bytes(&key, ADA_KEY_HEADER_LENGTH)
			.data[ADA_KEY_NAME_LENGTH] != ADA_KEY_VALUE)
		return ADA_ABSENT;
	if (order == ADA_BY_INTEGER)
		ada_take_bytes(&key, 1);
	if (order != ADA_BY_FLOAT)
		return key;

	bits = (uint64_t) ada_number_to_int64(ada_take_bytes(&key, sizeof(bits)));
	bits = bits & SIGN_BIT ? bits & ~SIGN_BIT : ~bits;
	memcpy(&real, &bits, sizeof(real));
	*space = ada_number_of_double(real);
	return ada_number_bytes(space);
}

const AdaField *
ada_key_descriptor(const AdaFdt *fdt, AdaBytes key)
{
	char name[ADA_KEY_NAME_LENGTH + 1] = "";

	memcpy(name, ada_take_bytes(&key, ADA_KEY_NAME_LENGTH).data,
		   ADA_KEY_NAME_LENGTH);
	return ada_fdt_field(fdt, name);
}
