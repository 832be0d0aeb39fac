(** The theorem. Its words are defined in Specification.v, but for [check], which is the program. *)

From MaxSAT Require Import Checker.

Theorem check_sound : forall (instance proof : text) (c : claim),
  check instance proof = Ok c ->
  exists f, meaning instance = Some f /\ true_of f c.
Proof.
  unfold check. intros instance proof c H. rewrite <- read_is_meaning.
  destruct (read instance) as [f|]; [|easy]. exists f. split; [easy|].
  rewrite lines_spec in H. unfold conclusion in H. passed H.
  apply (each_keeps _ _ (check_line_sound f)) in Heqr; [|easy]. apply Heqr. now rewrite Exists_nil.
Qed.

(** It is not vacuous: a text has the meaning that one expects, and a proof is accepted. *)

Definition either : text := list_ascii_of_string "c one of two
h 1 2 0
4 -1 0
7 -2 0".

Example either_means : meaning either =
  Some [Clause Hard [Plus 2; Plus 1]; Clause (Soft 4) [Minus 1]; Clause (Soft 7) [Minus 2]].
Proof. reflexivity. Qed.

Definition by_cases (claim : string) : text := list_ascii_of_string (claim ++ "
split 1
paid
assign ( 2 ) ( 2 )
paid").

Example true_claim : check either (by_cases "optimum 4 ( 1 )") = Ok (Optimum 4).
Proof. vm_compute. reflexivity. Qed.

Example false_claim : success (check either (by_cases "optimum 7 ( 2 )")) = None.
Proof. vm_compute. reflexivity. Qed.
