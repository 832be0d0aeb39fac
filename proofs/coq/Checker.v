(** The checker. The first line of a proof is its claim, and each later line is a step. *)

From Coq Require Import DecimalString.
From MaxSAT Require Export ProofText Reader.

(** The steps are a tree in preorder, so each acts on the first of the [open] goals. *)
Inductive progress :=
| Unclaimed (f : formula)
| Proving (c : claim) (top : N) (steps_taken : N) (open : list goal).

Definition decimal (n : N) : string := NilZero.string_of_uint (N.to_uint n).

Definition in_step {A} (number : N) (line : list text) (r : result A) : result A :=
  match r with
  | Ok x => Ok x
  | Failed kind why =>
      let name := string_of_list_ascii (hd [] line) in
      Failed kind ("step " ++ decimal number ++ " (" ++ name ++ "): " ++ why)
  end.

Definition check_line (p : progress) (line : list text) : result progress :=
  match p with
  | Unclaimed f =>
      let* (c, model) := or_fail Unreadable "expected a claim" (a_line a_claim line) in
      let* _ := upper_bound f c model in
      let top := lower_bound f c in
      Ok (Proving c top 0 [root f top])
  | Proving c top taken open =>
      let* s := or_fail Unreadable "expected a step" (a_line a_step line) in
      let* open' := in_step (taken + 1) line
        match open with
        | g :: waiting => let* children := children_of top s g in Ok (append children waiting)
        | [] => Failed Refused "it comes after the end of the proof"
        end in
      Ok (Proving c top (taken + 1) open')
  end.

Definition conclusion (last : result progress) : result claim :=
  let* p := last in
  match p with
  | Unclaimed _ => Failed Unreadable "expected a claim"
  | Proving c _ _ [] => Ok c
  | Proving _ _ taken _ =>
      Failed Refused ("the proof ends after step " ++ decimal taken ++ ", with a branch still open")
  end.

(** driver.ml is this function, with files in place of the two lists. *)
Definition check (instance proof : text) : result claim :=
  let* f := read instance in
  conclusion (end_line check_line (fold_left (feed check_line) proof (begin (Unclaimed f)))).

Definition show (c : claim) : string :=
  match c with
  | Optimum n => "the optimum is " ++ decimal n
  | Between lower upper =>
      "the optimum is at least " ++ decimal lower ++ " and at most " ++ decimal upper
  | AtLeast lower => "no assignment costs less than " ++ decimal lower
  | Unsatisfiable => "the hard clauses are unsatisfiable"
  end.

(** If the open goals hold, so does the claim. *)
Definition on_track (f : formula) (p : progress) : Prop :=
  match p with
  | Unclaimed f' => f' = f
  | Proving c top _ open => ~ Exists (beaten top) open -> true_of f c
  end.

Lemma check_line_sound f p line p' : check_line p line = Ok p' -> on_track f p -> on_track f p'.
Proof.
  unfold check_line, in_step.
  destruct p as [f' | c top taken open]; intros H T; passed H; simpl in *.
  - subst. intros unbeaten. destruct value0. eapply claim_sound; eauto.
  - destruct open as [|g waiting]; [easy|].
    destruct (children_of top value g) eqn:step; inversion Heqr0. subst.
    rewrite append_app, Exists_app. rewrite Exists_cons in T.
    pose proof (step_sound _ _ _ _ step). tauto.
Qed.
