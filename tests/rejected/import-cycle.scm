(import (cycle hen))
