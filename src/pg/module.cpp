// What happens when the server loads the library.
#include "pg/server.h"

extern "C" {
PG_MODULE_MAGIC;
}
