(define-library (rnrs records syntactic)
  (import (schist core))
  (export define-record-type record-type-descriptor record-constructor-descriptor
          fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd))
