(** The [linear] step: take out some clauses, and pay the bound of a weighted sum of them.

    A clause is false no less than 1 minus its number of true literals. A literal's load is what
    it takes from the sum if it is true, and one literal of each variable is. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

(** For each variable, the loads of its two literals. *)
Definition loads := table (N * N).

Definition load (y : N) (t : loads) (l : literal) : loads :=
  let (plus, minus) := get_or (0, 0) (var l) t in
  put (var l) match l with Plus _ => (plus + y, minus) | Minus _ => (plus, minus + y) end t.

Definition true_load (a : assignment) : loads -> N :=
  over (fun v e => if a v then fst e else snd e).
Definition worst_load : loads -> N := over (fun _ e => N.max (fst e) (snd e)).

Lemma true_load_one a y t l : true_load a (load y t l) = true_load a t + if holds a l then y else 0.
Proof.
  unfold load, true_load, get_or. set (f := fun v (e : N * N) => _).
  pose proof (fun e => over_put (var l) e f t) as P.
  destruct (get (var l) t) as [[plus minus]|], l as [v|v]; simpl in *;
    match goal with |- over f (put _ ?e _) = _ => specialize (P e) end;
    unfold f in P |- *; simpl in P; destruct (a v); simpl; lia.
Qed.

Lemma true_load_clause a y ls : forall t,
  true_load a t + (if existsb (holds a) ls then y else 0) <= true_load a (fold_left (load y) ls t).
Proof.
  induction ls as [|l ls IH]; simpl; intros t; [lia|]. rewrite <- IH, true_load_one.
  destruct (holds a l); simpl; lia.
Qed.

Record summing := Summing { rest : goal; multipliers : N; loaded : loads; all_hard : bool }.

Definition add_row (scale : N) (s : summing) (row : positive * N) : result summing :=
  let (n, y) := row in
  let* c := named (rest s) n in
  require match weight_of c with Hard => true | Soft w => y <=? scale * w end
    or "a multiplier is above the scaled weight of its clause" in
  Ok (Summing (delete n (rest s)) (multipliers s + y)
        (fold_left (load y) (literals c) (loaded s)) (all_hard s && is_hard c)).

Definition linear (scale : N) (rows : list (positive * N)) (g : goal) : result goal :=
  require 1 <=? scale or "its scale is 0" in
  let* s := each (add_row scale) rows (Summing g 0 empty true) in
  let excess := multipliers s - worst_load (loaded s) in
  if all_hard s && (0 <? excess)
  then Ok (pay (need (rest s)) (rest s))
  else Ok (pay ((excess + (scale - 1)) / scale) (rest s)).

Section Linear.
  Context (top : N).

  (** [spare] is what the assignment paid for the soft clauses that were taken out. *)
  Definition accounted (a : assignment) (scale : N) (s : summing) : Prop :=
    exists spare, beats_by top a (rest s) spare
      /\ multipliers s <= true_load a (loaded s) + scale * spare
      /\ (all_hard s = true -> spare = 0).

  Lemma add_row_sound a scale s row s' :
    add_row scale s row = Ok s' -> accounted a scale s -> accounted a scale s'.
  Proof.
    unfold add_row. destruct row as [n y]. intros H (spare & B & L & Z). passed H.
    rename value into c, Heqr into G, Heqb into allowed. apply named_spec in G.
    exists (spare + price top a c). split; [now apply beats_delete|]. simpl.
    pose proof (true_load_clause a y (literals c) (loaded s)) as grown.
    pose proof (beats_hard _ _ _ _ _ _ B G) as hard.
    rewrite andb_true_iff. unfold price, satisfies, is_hard in *.
    destruct (existsb _ _), (weight_of c); simpl; rewrite ?N.leb_le in allowed; intuition lia.
  Qed.

  Lemma linear_sound scale rows g g' : linear scale rows g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    unfold linear. intros H [a B]. exists a.
    destruct (N.leb_spec 1 scale); [|easy]. destruct (each _ _ _) as [s|] eqn:E; [|easy].
    apply (each_keeps _ _ (add_row_sound a scale)) in E as (spare & B' & L & Z).
    2: { exists 0. simpl. intuition lia. }
    assert (true_load a (loaded s) <= worst_load (loaded s))
      by (apply over_le; intros v e _; destruct (a v); lia).
    passed H.
    - apply andb_true_iff in Heqb as [->%Z ?%N.ltb_lt]. lia.
    - apply beats_pay. eapply beats_less; [exact B'|].
      apply N.lt_succ_r, N.div_lt_upper_bound; lia.
  Qed.
End Linear.
