/*
 * The little of Node-API that the addon uses. Its ABI is stable, and many
 * a Pi has Node without Node's headers. Each call gives 0 for success.
 */
#ifndef LCDRIG_NAPI_H
#define LCDRIG_NAPI_H

#include <stddef.h>
#include <stdint.h>

typedef struct napi_env__ *napi_env;
typedef struct napi_value__ *napi_value;
typedef struct napi_callback_info__ *napi_callback_info;
typedef napi_value (*napi_callback)(napi_env, napi_callback_info);

#define NAPI_AUTO_LENGTH SIZE_MAX
enum { napi_uint32_array = 6 };

int napi_get_cb_info(napi_env, napi_callback_info, size_t *argc,
		     napi_value *argv, napi_value *self, void **data);
int napi_get_value_uint32(napi_env, napi_value, uint32_t *result);
int napi_get_typedarray_info(napi_env, napi_value, int *type,
			     size_t *length, void **data,
			     napi_value *buffer, size_t *offset);
int napi_create_int32(napi_env, int32_t, napi_value *result);
int napi_create_string_utf8(napi_env, const char *, size_t length,
			    napi_value *result);
int napi_create_function(napi_env, const char *name, size_t length,
			 napi_callback, void *data, napi_value *result);
int napi_set_named_property(napi_env, napi_value object, const char *name,
			    napi_value);

#endif
