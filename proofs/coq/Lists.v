(** Sums, and list functions that need no stack: a formula or a clause may be very long. *)

From MaxSAT Require Export Outcome.

Section Lists.
  Context {A : Type}.
  Implicit Types (f g : A -> N) (l : list A).

  (** [sum] is for statements, and [total] for running. *)
  Fixpoint sum f l : N := match l with [] => 0 | x :: rest => f x + sum f rest end.
  Definition total f l : N := fold_left (fun n x => n + f x) l 0.

  Lemma total_sum f l : total f l = sum f l.
  Proof.
    enough (E : forall n, fold_left (fun n x => n + f x) l n = n + sum f l) by apply E.
    induction l; simpl; intros; rewrite ?IHl; lia.
  Qed.

  Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_rev f l : sum f (rev l) = sum f l.
  Proof. induction l; simpl; rewrite ?sum_app; simpl; lia. Qed.

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof. induction l; simpl; intros; [lia | apply N.add_le_mono; auto]. Qed.

  Lemma sum_plus f g l : sum (fun x => f x + g x) l = sum f l + sum g l.
  Proof. induction l; simpl; lia. Qed.

  Lemma sum_member f l x : In x l -> f x <= sum f l.
  Proof. induction l; simpl; [tauto | intros [-> | H%IHl]; lia]. Qed.

  Definition reverse l : list A := rev_append l [].
  Definition append l l' : list A := rev_append (reverse l) l'.

  Lemma reverse_rev l : reverse l = rev l.
  Proof. symmetry. apply rev_alt. Qed.

  Lemma append_app l l' : append l l' = l ++ l'.
  Proof. unfold append. now rewrite rev_append_rev, reverse_rev, rev_involutive. Qed.

  (** [filter], in the opposite order. *)
  Definition only (keep : A -> bool) l : list A :=
    fold_left (fun kept x => if keep x then x :: kept else kept) l [].

  Lemma in_only keep l x : In x (only keep l) <-> In x l /\ keep x = true.
  Proof.
    unfold only. induction l as [|y l IH] using rev_ind; [simpl; tauto|].
    rewrite fold_left_app, in_app_iff. simpl. destruct (keep y) eqn:E; simpl; rewrite IH;
      intuition congruence.
  Qed.
End Lists.

(** [map], in the opposite order. *)
Definition rev_map {A B} (f : A -> B) (l : list A) : list B := fold_left (fun r x => f x :: r) l [].

Lemma rev_map_rev {A B} (f : A -> B) l : rev_map f l = rev (map f l).
Proof.
  unfold rev_map. induction l using rev_ind; [easy|].
  rewrite fold_left_app, map_app, rev_app_distr. simpl. congruence.
Qed.

Lemma in_rev_map {A B} (f : A -> B) l y : In y (rev_map f l) <-> exists x, f x = y /\ In x l.
Proof. now rewrite rev_map_rev, <- in_rev, in_map_iff. Qed.

Lemma sum_rev_map {A B} (f : A -> B) g l : sum g (rev_map f l) = sum (fun x => g (f x)) l.
Proof. rewrite rev_map_rev, sum_rev. induction l; simpl; lia. Qed.

Lemma fold_keeps {S A} (P : S -> Prop) (body : S -> A -> S) l :
  (forall s x, In x l -> P s -> P (body s x)) -> forall s, P s -> P (fold_left body l s).
Proof. induction l; simpl; auto 6. Qed.
