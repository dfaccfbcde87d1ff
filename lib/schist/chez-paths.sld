;;; Chez Scheme's procedures on the names of files.

(define-library (schist chez-paths)
  (import (scheme base)
          (only (srfi 13) string-index)
          (only (schist everyday-strings) string-rindex))
  (export directory-separator directory-separator? path-absolute? path-first path-rest path-parent
          path-last path-root path-extension)
  (begin
    (define (directory-separator) #\/)
    (define (directory-separator? char) (char=? char #\/))

    (define (path-absolute? path)
      (and (> (string-length path) 0) (memv (string-ref path 0) '(#\/ #\~)) #t))

    (define (dots? name) (or (string=? name ".") (string=? name "..")))

    ;; Whether a path with no slash is known to name a folder.
    (define (folder? name) (or (dots? name) (path-absolute? name)))

    (define (slash-at? path index)
      (and (< -1 index (string-length path)) (directory-separator? (string-ref path index))))

    ;; What comes before the run of slashes that `slash` is in, or else the root.
    (define (before path slash)
      (cond ((not slash) (if (folder? path) path ""))
            ((slash-at? path (- slash 1)) (before path (- slash 1)))
            (else (substring path 0 (max slash 1)))))

    (define (after path slash)
      (cond ((not slash) (if (folder? path) "" path))
            ((slash-at? path (+ slash 1)) (after path (+ slash 1)))
            (else (string-copy path (+ slash 1)))))

    (define (path-first path) (before path (string-index path #\/)))
    (define (path-rest path) (after path (string-index path #\/)))
    (define (path-parent path) (before path (string-rindex path #\/)))
    (define (path-last path) (after path (string-rindex path #\/)))

    (define (extension-dot path)
      (let ((name (path-last path)))
        (and (not (dots? name)) (string-index name #\.) (string-rindex path #\.))))

    (define (path-root path)
      (substring path 0 (or (extension-dot path) (string-length path))))

    (define (path-extension path)
      (let ((dot (extension-dot path)))
        (if dot (string-copy path (+ dot 1)) "")))))
