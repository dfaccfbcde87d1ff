(import (rnrs hashtable))
