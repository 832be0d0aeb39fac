(** A goal says that every assignment pays at least [need] for the clauses of a store.

    A hard clause costs [top], the bound of the whole proof, and no goal needs more than that.
    So all costs are natural numbers. An assignment that pays less [beats] the goal. Each step
    turns one that beats its goal into one that beats a child, and a goal that needs 0 has none. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Store.

Record goal := Goal { store_of : store; last_number : N; need : N }.

Definition with_store (g : goal) (s : store) : goal := Goal s (last_number g) (need g).
Definition pay (n : N) (g : goal) : goal := Goal (store_of g) (last_number g) (need g - n).
Definition delete (n : positive) (g : goal) : goal := with_store g (without n (store_of g)).
Definition delete_all (ns : list positive) (g : goal) : goal :=
  with_store g (left_after ns (store_of g)).

Notation clause_at g n := (get n (clauses (store_of g))).

Definition is_hard (c : clause) : bool := match weight_of c with Hard => true | _ => false end.

Definition named (g : goal) (n : positive) : result clause :=
  or_fail Refused "it names a clause that is not in the formula" (clause_at g n).

Lemma named_spec g n c : named g n = Ok c -> clause_at g n = Some c.
Proof. apply or_fail_ok. Qed.

(** At weight 0 the clause leaves the formula. *)
Definition set_weight (n : positive) (w : weight) (g : goal) : goal :=
  match w with
  | Soft 0 => delete n g
  | _ => with_store g (narrow n w (fun _ => true) (store_of g))
  end.

Section Goal.
  Context (top : N).

  Definition amount (w : weight) : N := match w with Hard => top | Soft n => n end.
  Definition price (a : assignment) (c : clause) : N :=
    if satisfies a c then 0 else amount (weight_of c).

  (** The clause takes the next number. An empty one is paid for at once. *)
  Definition add (g : goal) (c : clause) : goal :=
    let n := N.succ_pos (last_number g) in
    match literals c with
    | [] => Goal (store_of g) (Npos n) (need g - amount (weight_of c))
    | ls => Goal (insert n (Clause (weight_of c) (distinct empty [] ls)) (store_of g)) (Npos n)
      (need g)
    end.

  (** The assignment would beat the goal even if it paid [spare] more. *)
  Definition beats_by (a : assignment) (g : goal) (spare : N) : Prop :=
    sum_in (store_of g) (price a) + spare < need g /\ need g <= top.
  Definition beats (a : assignment) (g : goal) : Prop := beats_by a g 0.
  Definition beaten (g : goal) : Prop := exists a, beats a g.

  Lemma price_le a a' c c' : weight_of c' = weight_of c ->
    (satisfies a c = true -> satisfies a' c' = true) -> price a' c' <= price a c.
  Proof. unfold price. intros ->. destruct (satisfies a c), (satisfies a' c'); intuition lia. Qed.

  Lemma beats_less a g k k' : beats_by a g k -> k' <= k -> beats_by a g k'.
  Proof. unfold beats_by. lia. Qed.

  Lemma beats_pay a g k n : beats_by a g (k + n) -> beats_by a (pay n g) k.
  Proof. unfold beats_by. simpl. lia. Qed.

  Lemma beats_heavy a g k n c : beats_by a g k -> clause_at g n = Some c ->
    need g <= amount (weight_of c) -> satisfies a c = true.
  Proof.
    intros [B _] G%(over_member (fun _ => price a)) heavy. unfold sum_in in B.
    unfold price at 1 in G. destruct (satisfies a c); [easy | lia].
  Qed.

  Lemma beats_hard a g k n c :
    beats_by a g k -> clause_at g n = Some c -> is_hard c = true -> satisfies a c = true.
  Proof.
    unfold is_hard. intros B G H. eapply beats_heavy; eauto.
    destruct (weight_of c); [apply B | easy].
  Qed.

  Lemma beats_add a g k c : beats_by a g (k + price a c) -> beats_by a (add g c) k.
  Proof.
    unfold beats_by, add. destruct (literals c) eqn:E.
    - unfold price at 2, satisfies. rewrite E. simpl. lia.
    - rewrite <- E. set (d := Clause _ _). unfold sum_in. simpl.
      pose proof (over_put (N.succ_pos (last_number g)) d (fun _ => price a)
        (clauses (store_of g))).
      enough (price a d <= price a c) by (cbv beta in *; lia).
      apply price_le; [easy|]. intros (x & I & X)%existsb_exists. eapply satisfied, X.
      apply in_distinct; auto. intros y. unfold mem. now rewrite get_empty.
  Qed.

  Lemma beats_add_true a g k c : beats_by a g k -> satisfies a c = true -> beats_by a (add g c) k.
  Proof. intros B S. apply beats_add. unfold price. now rewrite S, N.add_0_r. Qed.

  Lemma beats_add_all a cs : forall g k,
    beats_by a g (k + sum (price a) cs) -> beats_by a (fold_left add cs g) k.
  Proof.
    induction cs as [|c cs IH]; simpl; intros g k B; [|apply IH, beats_add];
      eapply beats_less; eauto; lia.
  Qed.

  Lemma beats_delete a g k n c :
    beats_by a g k -> clause_at g n = Some c -> beats_by a (delete n g) (k + price a c).
  Proof.
    unfold beats_by, sum_in. intros B G. rewrite <- (over_drop n), G in B. simpl in *. lia.
  Qed.

  Lemma beats_delete_all a g k ns :
    beats_by a g k <-> beats_by a (delete_all ns g) (k + sum (price a) (taken ns (store_of g))).
  Proof. unfold beats_by. rewrite (taken_sum ns (store_of g)). simpl. lia. Qed.

  Lemma beats_narrow a g k k' n c w keep : beats_by a g k -> clause_at g n = Some c ->
    k' + price a (narrowed w keep c) <= k + price a c ->
    beats_by a (with_store g (narrow n w keep (store_of g))) k'.
  Proof.
    unfold beats_by, sum_in. simpl. intros B G. rewrite G.
    pose proof (over_put n (narrowed w keep c) (fun _ => price a) (clauses (store_of g))) as P.
    rewrite G in P. simpl in P. lia.
  Qed.

  Lemma beats_set_weight a g k k' n c w : beats_by a g k -> clause_at g n = Some c ->
    k' + price a (Clause w (literals c)) <= k + price a c -> beats_by a (set_weight n w g) k'.
  Proof.
    intros B G L.
    assert (price a (narrowed w (fun _ => true) c) <= price a (Clause w (literals c))).
    { apply price_le; [easy|]. intros (l & I & E)%existsb_exists. eapply satisfied, E.
      now apply in_only. }
    destruct w as [|[|w]]; simpl; try (eapply beats_narrow; eauto; lia).
    eapply beats_less; [eapply beats_delete; eauto | lia].
  Qed.

  Lemma beats_other a a' g k :
    (forall n c, clause_at g n = Some c -> satisfies a c = true -> satisfies a' c = true) ->
    beats_by a g k -> beats_by a' g k.
  Proof.
    unfold beats_by. intros H.
    enough (sum_in (store_of g) (price a') <= sum_in (store_of g) (price a)) by lia.
    apply over_le. eauto using price_le.
  Qed.

  (** Variables that are in no clause may take any value. *)
  Lemma beats_unused a a' g k : (forall v, a' v = a v \/ unused (store_of g) v = true) ->
    beats_by a g k -> beats_by a' g k.
  Proof.
    intros H. apply beats_other. intros n c G (l & I & E)%existsb_exists.
    apply (satisfied _ _ l I). destruct (H (var l)) as [V | U].
    - destruct l; simpl in *; congruence.
    - now eapply unused_spec in U; eauto.
  Qed.
End Goal.
