(library (shapes base) (export) (import (another scheme)))
