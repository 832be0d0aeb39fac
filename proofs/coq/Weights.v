(** The steps that move weight: [reweigh], which is both relax and harden, and [part]. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

Section Weights.
  Context (top : N).

  (** A weight may always fall. It may rise if the clause is too heavy to be false anyway. *)
  Definition reweigh_one (w : weight) (g : goal) (n : positive) : result goal :=
    let* c := named g n in
    require N.min (amount top w) (need g) <=? amount top (weight_of c)
      or "it raises the weight of a clause that does not reach the bound" in
    Ok (set_weight n w g).

  Definition reweigh (w : weight) : list positive -> goal -> result goal := each (reweigh_one w).

  Lemma reweigh_sound w ns g g' : reweigh w ns g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    apply each_keeps. clear. unfold reweigh_one. intros g n g' H [a B]. passed H.
    rename value into c, Heqr into G, Heqb into allowed. apply named_spec in G.
    exists a. eapply beats_set_weight; eauto. pose proof (beats_heavy _ _ _ _ _ _ B G) as heavy.
    apply N.leb_le in allowed. unfold price, satisfies in *. simpl.
    destruct (existsb _ _); lia.
  Qed.

  Definition names_soft (g : goal) (n : positive) : bool :=
    match clause_at g n with Some c => negb (is_hard c) | None => false end.

  (** The first child has only the named clauses. The second loses the soft ones among them. *)
  Definition part (ns : list positive) (paid : N) (g : goal) : list goal :=
    let (softs, rest) := take_onto [] (only (names_soft g) ns) (store_of g) in
    let copy_soft s (e : positive * clause) := insert (fst e) (snd e) s in
    let copy_hard s (n : positive) :=
      match clause_at g n with Some c => if is_hard c then insert n c s else s | None => s end in
    let alone := fold_left copy_hard ns (fold_left copy_soft softs no_clauses) in
    [Goal alone (last_number g) (N.min paid (need g)); pay paid (with_store g rest)].

  Lemma sum_insert n c s f : sum_in (insert n c s) f <= sum_in s f + f c.
  Proof.
    pose proof (over_put n c (fun _ => f) (clauses s)). unfold sum_in. simpl in *. lia.
  Qed.

  Lemma part_sound ns paid g : beaten top g -> Exists (beaten top) (part ns paid g).
  Proof.
    intros [a B]. unfold part. set (soft_numbers := only (names_soft g) ns).
    pose proof (take_onto_sum (price top a) soft_numbers [] (store_of g)) as split.
    destruct (take_onto _ _ _) as [softs rest]. simpl in split.
    set (soft_cost := sum _ softs) in split. set (alone := @fold_left store _ _ ns _).
    assert (sum_in alone (price top a) <= soft_cost).
    { apply fold_keeps.
      - intros s n _ L. destruct (clause_at g n) as [c|] eqn:G; [|easy].
        destruct (is_hard c) eqn:H; [|easy]. rewrite sum_insert.
        unfold price at 2. rewrite (beats_hard _ _ _ _ _ _ B G H). lia.
      - unfold soft_cost. clear. induction softs using rev_ind; [easy|].
        rewrite fold_left_app, sum_app. simpl. rewrite sum_insert. lia. }
    destruct (N.lt_ge_cases soft_cost paid); [left | right; left]; exists a;
      unfold beats, beats_by in *; simpl; lia.
  Qed.
End Weights.
