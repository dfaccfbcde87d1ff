;;; R6RS's questions about records and their types.

(define-library (rnrs records inspection)
  (import (schist records))
  (export record? record-rtd record-type-name record-type-parent record-type-uid
          record-type-generative? record-type-sealed? record-type-opaque? record-type-field-names
          record-field-mutable?))
