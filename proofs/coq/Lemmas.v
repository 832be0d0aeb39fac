(** The steps that add what is implied or defined: [lemma] and [select]. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

Section Lemmas.
  Context (top : N).

  Fixpoint propagate (g : goal) (hints : list positive) (false_ : set) : result unit :=
    match hints with
    | [] => Failed Refused "its hints end without a conflict"
    | n :: rest =>
        let* c := named g n in
        require is_hard c or "a hint is not a hard clause" in
        match only (fun l => negb (mem false_ l)) (literals c) with
        | [] => Ok tt
        | [l] => propagate g rest (including false_ (neg l))
        | _ => Failed Refused "a hint does not propagate"
        end
    end.

  Lemma propagate_sound a g hints : beats top a g ->
    forall false_, propagate g hints false_ = Ok tt -> ~ all_false a false_.
  Proof.
    intros B. induction hints as [|n hints IH]; simpl; intros false_ H F; [easy|].
    destruct (named g n) as [c|] eqn:G; [apply named_spec in G | easy].
    destruct (is_hard c) eqn:hard; [|easy].
    eapply beats_hard, existsb_exists in hard as (l & I & T); eauto.
    assert (open : In l (only (fun l => negb (mem false_ l)) (literals c))).
    { apply in_only. split; [easy|].
      destruct (mem false_ l) eqn:M; [apply F in M|]; now try congruence. }
    destruct (only _ _) as [|x [|]]; try easy. destruct open as [-> | []].
    apply (IH _ H). intros y [-> | M]%mem_including; auto. now rewrite holds_neg, T.
  Qed.

  Definition lemma (ls : list literal) (hints : list positive) (g : goal) : result goal :=
    let* _ := propagate g hints (set_of ls) in Ok (add top g (Clause Hard ls)).

  Lemma lemma_sound ls hints g g' : lemma ls hints g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    unfold lemma. intros H [a B]. passed H. destruct value. exists a.
    apply beats_add_true, not_false_iff_true; [easy|]. intros S.
    eapply propagate_sound; eauto. intros l I%mem_set_of. eapply falsified; eauto.
  Qed.

  Definition select_one (g : goal) (entry : positive * positive) : result goal :=
    let (n, v) := entry in
    let* c := named g n in
    require unused (store_of g) v or "a selector is not a fresh variable" in
    let relaxed := add top (delete n g) (Clause Hard (Plus v :: literals c)) in
    Ok (add top relaxed (Clause (weight_of c) [Minus v])).

  Definition select : list (positive * positive) -> goal -> result goal := each select_one.

  (** The selector is true just if its clause is false. *)
  Lemma select_sound entries g g' : select entries g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    apply each_keeps. clear. unfold select_one. intros g [n v] g' H [a B]. passed H.
    rename value into c, Heqr into G, Heqb into fresh. apply named_spec in G.
    set (a' := fun x => if Pos.eq_dec x v then negb (satisfies a c) else a x).
    assert (V : a' v = negb (satisfies a c)) by (unfold a'; now destruct Pos.eq_dec).
    assert (B' : beats top a' g).
    { eapply beats_unused, B. intros x. unfold a'. destruct Pos.eq_dec; subst; auto. }
    assert (S : satisfies a' c = satisfies a c).
    { pose proof (fun l => unused_spec _ _ _ l G) as U. unfold satisfies.
      induction (literals c) as [|l ls IH] in U |- *; simpl in *; [easy|]. rewrite IH by auto.
      f_equal.
      specialize (U l (or_introl eq_refl)).
      destruct l; simpl in *; unfold a'; destruct Pos.eq_dec; congruence. }
    exists a'. apply beats_add, beats_add_true.
    - eapply beats_less; [eapply beats_delete; eauto|]. apply price_le; [easy|].
      rewrite S. intros T. unfold satisfies. simpl. now rewrite V, T.
    - change (a' v || satisfies a' c = true). rewrite V, S. apply orb_negb_l.
  Qed.
End Lemmas.
