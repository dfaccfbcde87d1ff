(import (scheme base) (scheme wirte))
