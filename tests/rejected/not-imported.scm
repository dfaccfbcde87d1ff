(import (scheme base))

(display (fold + 0 '(1 2)))
