(** Sets of literals, and what it does to a clause to make some literals true. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Maps.

Definition neg (l : literal) : literal := match l with Plus v => Minus v | Minus v => Plus v end.
Definition var (l : literal) : positive := match l with Plus v | Minus v => v end.
Definition key (l : literal) : positive := match l with Plus v => v~0 | Minus v => v~1 end.
Definition same (l l' : literal) : bool := (key l =? key l')%positive.

Lemma key_injective l l' : key l = key l' -> l = l'.
Proof. destruct l, l'; simpl; congruence. Qed.

Lemma same_spec l l' : reflect (l = l') (same l l').
Proof.
  unfold same. destruct (Pos.eqb_spec (key l) (key l')); constructor; auto using key_injective.
  congruence.
Qed.

Lemma neg_neg l : neg (neg l) = l.
Proof. now destruct l. Qed.

Lemma holds_neg a l : holds a (neg l) = negb (holds a l).
Proof. destruct l; simpl; now rewrite ?negb_involutive. Qed.

Lemma falsified a c l : satisfies a c = false -> In l (literals c) -> holds a l = false.
Proof.
  intros H I. destruct (holds a l) eqn:E; [|easy].
  rewrite <- H. symmetry. apply existsb_exists. eauto.
Qed.

Lemma satisfied a c l : In l (literals c) -> holds a l = true -> satisfies a c = true.
Proof. intros. apply existsb_exists. eauto. Qed.

(** * Sets *)

Definition set := table unit.
Definition mem (s : set) (l : literal) : bool := if get (key l) s then true else false.
Definition including (s : set) (l : literal) : set := put (key l) tt s.
Definition union (s : set) (ls : list literal) : set := fold_left including ls s.
Definition set_of (ls : list literal) : set := union empty ls.

Lemma mem_including s l x : mem (including s l) x = true <-> x = l \/ mem s x = true.
Proof.
  unfold mem, including. rewrite get_put. destruct Pos.eq_dec as [E%key_injective|];
    intuition congruence.
Qed.

Lemma mem_union ls x : forall s, mem (union s ls) x = true <-> In x ls \/ mem s x = true.
Proof. induction ls; simpl; intros; rewrite ?IHls, ?mem_including; intuition. Qed.

Lemma mem_set_of ls x : mem (set_of ls) x = true <-> In x ls.
Proof. unfold set_of. rewrite mem_union. unfold mem. rewrite get_empty. intuition easy. Qed.

Lemma not_mem_set_of ls x : mem (set_of ls) x = false <-> ~ In x ls.
Proof. now rewrite <- mem_set_of, not_true_iff_false. Qed.

Definition all_false (a : assignment) (s : set) : Prop :=
  forall l, mem s l = true -> holds a l = false.

Lemma all_false_empty a : all_false a empty.
Proof. intros l. unfold mem. now rewrite get_empty. Qed.

Lemma all_false_union a s ls :
  all_false a s -> (forall l, In l ls -> holds a l = false) -> all_false a (union s ls).
Proof. intros ? ? l [|]%mem_union; auto. Qed.

Lemma all_false_clause a s c :
  all_false a s -> forallb (mem s) (literals c) = true -> satisfies a c = false.
Proof.
  rewrite forallb_forall. intros F H. apply not_true_is_false.
  intros (l & I%H%F & E)%existsb_exists. congruence.
Qed.

(** The literals of a list, each once. *)
Fixpoint distinct (seen : set) (kept ls : list literal) : list literal :=
  match ls with
  | [] => kept
  | l :: rest =>
      if mem seen l then distinct seen kept rest else distinct (including seen l) (l :: kept) rest
  end.

Lemma in_distinct ls x : forall seen kept, (forall l, mem seen l = true -> In l kept) ->
  In x kept \/ In x ls -> In x (distinct seen kept ls).
Proof.
  induction ls as [|l ls IH]; simpl; intros seen kept S H; [tauto|].
  destruct (mem seen l) eqn:E; apply IH; simpl; auto; try tauto.
  - intuition (subst; auto).
  - intros y [|]%mem_including; auto.
Qed.

(** * Changing an assignment *)

Definition override (s : set) (a : assignment) : assignment :=
  fun v => if mem s (Plus v) then true else if mem s (Minus v) then false else a v.

Lemma override_holds s a l :
  mem s (neg l) = false -> mem s l = true \/ holds a l = true -> holds (override s a) l = true.
Proof.
  unfold override. destruct l as [v|v]; simpl; intros -> [-> | H]; auto;
    now destruct (mem s _).
Qed.

Lemma override_keeps s a c : (forall l, In l (literals c) -> mem s (neg l) = false) ->
  satisfies a c = true -> satisfies (override s a) c = true.
Proof. intros H (l & I & E)%existsb_exists. eauto using satisfied, override_holds. Qed.

Definition consistent (s : set) (ls : list literal) : bool :=
  forallb (fun l => negb (mem s (neg l))) ls.

Lemma consistent_spec s ls l : consistent s ls = true -> In l ls -> mem s (neg l) = false.
Proof. unfold consistent. rewrite forallb_forall. intros H I%H. now apply negb_true_iff. Qed.
