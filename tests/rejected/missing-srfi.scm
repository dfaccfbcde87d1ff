(import (scheme base) (srfi 13))
