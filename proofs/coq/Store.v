(** Numbered clauses, with an index that finds every clause of a literal. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Literals.

Definition listed (index : table (list positive)) (l : literal) : list positive :=
  get_or [] (key l) index.

(** The index may also list clauses that have since lost the literal, or are gone. *)
Definition complete (clauses : table clause) index : Prop :=
  forall n c l, get n clauses = Some c -> In l (literals c) -> In n (listed index l).

(** Extraction erases the last field. *)
Record store := Store {
  clauses : table clause;
  index : table (list positive);
  index_complete : complete clauses index }.

Lemma empty_complete : complete empty empty.
Proof. intros n c l. now rewrite get_empty. Qed.

Definition no_clauses : store := Store empty empty empty_complete.

Definition list_under (n : positive) index (l : literal) := put (key l) (n :: listed index l) index.

Lemma listed_under n m x ls : forall index, In m (listed index x) \/ (m = n /\ In x ls) ->
  In m (listed (fold_left (list_under n) ls index) x).
Proof.
  induction ls as [|l ls IH]; simpl; intros index H; [tauto|]. apply IH.
  unfold listed at 1, list_under. rewrite get_or_put.
  destruct Pos.eq_dec as [->%key_injective|]; simpl; intuition congruence.
Qed.

Lemma insert_complete n c s :
  complete (put n c (clauses s)) (fold_left (list_under n) (literals c) (index s)).
Proof.
  intros m d l. rewrite get_put. intros G I. apply listed_under.
  destruct Pos.eq_dec; [inversion G; auto | left; eapply index_complete; eauto].
Qed.

Definition insert (n : positive) (c : clause) (s : store) : store :=
  Store _ _ (insert_complete n c s).

Lemma remove_complete n s : complete (drop n (clauses s)) (index s).
Proof. intros m c l. rewrite get_drop. destruct Pos.eq_dec; [easy | apply index_complete]. Qed.

Definition without (n : positive) (s : store) : store := Store _ _ (remove_complete n s).

(** Give a clause a new weight and only some of its literals. The index can stay. *)
Definition narrowed (w : weight) (keep : literal -> bool) (c : clause) : clause :=
  Clause w (only keep (literals c)).

Lemma narrow_complete n w keep s : complete
  match get n (clauses s) with
  | Some c => put n (narrowed w keep c) (clauses s)
  | None => clauses s
  end (index s).
Proof.
  destruct (get n (clauses s)) eqn:G; [|apply index_complete]. intros m d l. rewrite get_put.
  destruct Pos.eq_dec as [->|]; [|apply index_complete].
  intros [= <-] [I _]%in_only. eapply index_complete; eauto.
Qed.

Definition narrow n w keep (s : store) : store := Store _ _ (narrow_complete n w keep s).

(** * Taking clauses out *)

(** The last clause comes first. A number that names no clause, or no longer does, is skipped. *)
Fixpoint take_onto (taken : list (positive * clause)) (ns : list positive) (s : store) :=
  match ns with
  | [] => (taken, s)
  | n :: rest =>
      match get n (clauses s) with
      | Some c => take_onto ((n, c) :: taken) rest (without n s)
      | None => take_onto taken rest s
      end
  end.

Definition sum_in (s : store) (f : clause -> N) : N := over (fun _ => f) (clauses s).

Lemma take_onto_sum f ns : forall taken s,
  sum (fun e => f (snd e)) (fst (take_onto taken ns s)) + sum_in (snd (take_onto taken ns s)) f
  = sum (fun e => f (snd e)) taken + sum_in s f.
Proof.
  induction ns as [|n ns IH]; simpl; intros; [easy|].
  destruct (get n (clauses s)) eqn:G; rewrite IH; [|easy].
  unfold sum_in. rewrite <- (over_drop n _ (clauses s)), G. simpl. lia.
Qed.

Lemma take_onto_left ns n c : forall taken s,
  get n (clauses (snd (take_onto taken ns s))) = Some c -> get n (clauses s) = Some c /\ ~ In n ns.
Proof.
  induction ns as [|m ns IH]; simpl; intros taken s; [tauto|].
  destruct (get m (clauses s)) eqn:G; intros [H ?]%IH; [|intuition congruence].
  simpl in H. rewrite get_drop in H. destruct Pos.eq_dec; intuition congruence.
Qed.

Definition taken (ns : list positive) (s : store) : list clause :=
  rev_map snd (fst (take_onto [] ns s)).
Definition left_after (ns : list positive) (s : store) : store := snd (take_onto [] ns s).

Lemma taken_sum ns s f : sum_in s f = sum f (taken ns s) + sum_in (left_after ns s) f.
Proof. unfold taken, left_after. now rewrite sum_rev_map, take_onto_sum. Qed.

(** The numbers of all clauses with one of the literals, among others. *)
Definition around (ls : list literal) (s : store) : list positive :=
  fold_left (fun ns l => rev_append (listed (index s) l) ns) ls [].

Lemma in_around ls s l n : In l ls -> In n (listed (index s) l) -> In n (around ls s).
Proof.
  unfold around. induction ls as [|x ls IH] using rev_ind; [easy|].
  rewrite fold_left_app. simpl. rewrite rev_append_rev, !in_app_iff, <- in_rev.
  simpl. intuition (subst; auto).
Qed.

Lemma none_left_around ls s n c l :
  get n (clauses (left_after (around ls s) s)) = Some c -> In l ls -> ~ In l (literals c).
Proof.
  intros [G outside]%take_onto_left I C. eapply outside, in_around, index_complete; eauto.
Qed.

(** * Variables that are in no clause *)

Definition lacks (v : positive) (s : store) (n : positive) : bool :=
  match get n (clauses s) with
  | Some c => forallb (fun l => negb (var l =? v)%positive) (literals c)
  | None => true
  end.

Definition unused (s : store) (v : positive) : bool :=
  forallb (lacks v s) (around [Plus v; Minus v] s).

Lemma unused_spec s n c l :
  get n (clauses s) = Some c -> In l (literals c) -> unused s (var l) <> true.
Proof.
  intros G I U. unfold unused in U. rewrite forallb_forall in U.
  assert (L : lacks (var l) s n = true).
  { eapply U, in_around with (l := l), index_complete; eauto. destruct l; simpl; auto. }
  unfold lacks in L. rewrite G, forallb_forall in L. apply L in I. now rewrite Pos.eqb_refl in I.
Qed.
