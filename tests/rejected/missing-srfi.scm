(import (scheme base) (srfi 115))
