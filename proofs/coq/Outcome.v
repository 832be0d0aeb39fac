(** How a check ends: with a value, or with the reason for a failure. *)

From Coq Require Export Ascii String Bool List NArith ZArith Lia.
From MaxSAT Require Export Specification.
Export ListNotations.
Global Open Scope N_scope.

Inductive failure := Refused | Unreadable | PastLimit.
Inductive result (A : Type) := Ok (value : A) | Failed (kind : failure) (why : string).
Arguments Ok {A}.
Arguments Failed {A}.

Notation "'let*' x := r 'in' rest" :=
  (match r with Ok x => rest | Failed kind why => Failed kind why end)
  (at level 200, x pattern, right associativity).

Notation "'require' condition 'or' why 'in' rest" :=
  (if condition then rest else Failed Refused why%string)
  (at level 200, right associativity).

Definition or_fail {A} (kind : failure) (why : string) (o : option A) : result A :=
  match o with Some x => Ok x | None => Failed kind why end.

Lemma or_fail_ok {A} kind why (o : option A) x : or_fail kind why o = Ok x -> o = Some x.
Proof. destruct o; simpl; congruence. Qed.

(** From [H : check = Ok _], collect every condition that the check has passed. *)
Ltac passed H :=
  cbv zeta in H;
  repeat match type of H with
  | match ?x with _ => _ end = _ => destruct x eqn:?; try discriminate H
  end;
  repeat match goal with E : or_fail _ _ _ = Ok _ |- _ => apply or_fail_ok in E end;
  try match type of H with Ok _ = Ok _ => inversion H; subst; clear H end.

(** A loop that stops at the first failure. *)
Fixpoint each {S A} (body : S -> A -> result S) (items : list A) (s : S) : result S :=
  match items with
  | [] => Ok s
  | x :: rest => let* s' := body s x in each body rest s'
  end.

Lemma each_keeps {S A} (P : S -> Prop) (body : S -> A -> result S) :
  (forall s x s', body s x = Ok s' -> P s -> P s') ->
  forall items s s', each body items s = Ok s' -> P s -> P s'.
Proof.
  intros step items. induction items; simpl; intros s s' H; passed H; eauto.
Qed.
