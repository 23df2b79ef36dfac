;;; emacs.el --- Uses the server with the manual's set-up. `tests/editors/run' starts it.  -*- lexical-binding: t -*-

(require 'ert)

(defconst hop-test-patience 30 "In seconds.")

(with-temp-buffer
  (insert-file-contents "docs/editors.md")
  (re-search-forward "^```elisp\n\\([^`]*\\)```")
  (eval-region (match-beginning 1) (match-end 1)))

(defconst hop-test-project (expand-file-name "project/" (make-temp-file "~/hop" t)))
(copy-directory "tests/editors/project" hop-test-project nil t t)

(defun hop-test-expect (wanted read)
  "Wait until the text that READ returns holds WANTED."
  (let ((deadline (+ (float-time) hop-test-patience)))
    (while (and (not (string-search wanted (funcall read))) (< (float-time) deadline))
      (accept-process-output nil 0.05)))
  (should (string-search wanted (funcall read))))

(defun hop-test-open (name place)
  "Visit the file NAME, wait for the server, and go to the text PLACE."
  (find-file (expand-file-name name hop-test-project))
  ;; Eglot starts after the user's command, and a script has none.
  (run-hooks 'post-command-hook)
  (hop-test-expect "served" (lambda () (if (eglot-managed-p) "served" "alone")))
  (goto-char (point-min))
  (search-forward place)
  (goto-char (match-beginning 0)))

(defun hop-test-expect-hover (wanted)
  "Wait until the hover at point holds WANTED."
  (let ((shown ""))
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown (or text ""))))
    (hop-test-expect wanted (lambda () shown))))

(ert-deftest hop-gets-a-diagnostic-a-hover-and-a-rename ()
  (hop-test-open "menu.hop" "cost menu")
  (flymake-start)
  (hop-test-expect "no field `prise`" (lambda () (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "")))
  (hop-test-expect-hover "where A = [both A A] | [dish {price: Int}]")
  (hop-test-open "menu.hop" "price = 6")
  (eglot-rename "euros")
  (hop-test-expect "d.euros" #'buffer-string))

(ert-deftest the-other-languages-get-hovers-and-comments ()
  (pcase-dolist (`(,file ,name ,type ,comment)
                 '(("lamp.tb" "lamp" "lamp :: sealed" "// let lamp")
                   ("counter.art" "counter" "counter :: rec 'a" "(* let counter")))
    (hop-test-open file name)
    (hop-test-expect-hover type)
    (comment-line 1)
    (hop-test-expect comment #'buffer-string)))
