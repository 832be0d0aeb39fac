(** The [rewrite] step, with a tree of cases in place of Z3.

    For every assignment the tree names a child and new values of the pivots that cost no more.
    The payers are the clauses before. At a leaf each clause after is true, or is paid for by
    payers that are false whenever it is. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

Record child := Child { payment : N; added : list clause }.

(** The tree is listed in preorder. Payers and children have positions from 1. *)
Inductive node :=
| Question (ls : list literal) (* first one of them is true, then none *)
| Conflict (payer : positive)
| Choice (chosen : positive) (values : list literal) (payments : list (list (positive * N))).

(** What is known at a node. Each "yes" is one more payer, a hard one. *)
Record case := Case { false_in : set; payers : table clause; next_payer : positive }.

Definition answers (ls : list literal) (c : case) : case * case :=
  let known := match ls with [l] => [neg l] | _ => [] end in
  (Case (union (false_in c) known) (put (next_payer c) (Clause Hard ls) (payers c))
     (Pos.succ (next_payer c)),
   Case (union (false_in c) ls) (payers c) (next_payer c)).

Definition false_payer (false_ : set) (budget : table clause) (k : positive) : result clause :=
  let* c := or_fail Refused "it has no such payer" (get k budget) in
  require forallb (mem false_) (literals c) or "a payer may be true" in Ok c.

Fixpoint draw (false_ : set) (sources : list (positive * N)) (owed : N) (budget : table clause) :=
  match sources with
  | [] => require owed =? 0 or "a clause is not paid for" in Ok budget
  | (k, n) :: rest =>
      let* c := false_payer false_ budget k in
      match weight_of c with
      | Hard => Ok budget
      | Soft w =>
          require n <=? w or "a payer gives more than it weighs" in
          draw false_ rest (owed - n) (put k (Clause (Soft (w - n)) (literals c)) budget)
      end
  end.

Section Rewrite.
  Context (top : N).

  Definition pay_for (false_ values : set) (c : clause) sources (budget : table clause) :=
    let kept := only (fun l => negb (mem values (neg l))) (literals c) in
    let if_false := union false_ kept in
    if existsb (fun l => mem values l || mem if_false (neg l)) kept then Ok budget
    else draw if_false sources (amount top (weight_of c)) budget.

  Fixpoint pay_all (false_ values : set) (cs : list clause) payments budget : result unit :=
    match cs with
    | [] => Ok tt
    | c :: rest =>
        let* budget' := pay_for false_ values c (hd [] payments) budget in
        pay_all false_ values rest (tl payments) budget'
    end.

  Definition clauses_after (shared : list clause) (ch : child) : list clause :=
    Clause (Soft (payment ch)) [] :: append (added ch) shared.

  Fixpoint argue (pivots : set) shared (children : table child) nodes (open : list case) :=
    match nodes, open with
    | [], [] => Ok tt
    | Question ls :: rest, c :: others =>
        let (yes, no) := answers ls c in argue pivots shared children rest (yes :: no :: others)
    | Conflict k :: rest, c :: others =>
        let* payer := false_payer (false_in c) (payers c) k in
        require is_hard payer or "a conflict is on a soft clause" in
        argue pivots shared children rest others
    | Choice k values payments :: rest, c :: others =>
        let* ch := or_fail Refused "it has no such child" (get k children) in
        require forallb (fun l => mem pivots (Plus (var l))) values
          or "it changes a variable that is no pivot" in
        let* _ :=
          pay_all (false_in c) (set_of values) (clauses_after shared ch) payments (payers c) in
        argue pivots shared children rest others
    | _, _ => Failed Refused "its cases are not a whole tree"
    end.

  Definition rewrite (pivots removed shared : list positive) children nodes (g : goal) :=
    let kept := delete_all removed g in
    let on_both_sides := taken shared (store_of kept) in
    let (before, next) := numbered (append (taken removed (store_of g)) on_both_sides) in
    require forallb (unused (left_after shared (store_of kept))) pivots
      or "it leaves out a clause with a pivot" in
    let* _ := argue (set_of (rev_map Plus pivots)) on_both_sides (fst (numbered children)) nodes
                [Case empty before next] in
    let enter ch := fold_left (add top) (added ch) (pay (payment ch) kept) in
    Ok (reverse (rev_map enter children)).

  Section Soundness.
    Context (a : assignment).

    (** What the assignment pays for the payers. Below [top], no hard one is false. *)
    Definition funds (budget : table clause) : N := over (fun _ => price top a) budget.

    Lemma false_payer_spec false_ budget k c : false_payer false_ budget k = Ok c ->
      get k budget = Some c /\ (all_false a false_ -> satisfies a c = false).
    Proof. unfold false_payer. intros H. passed H. eauto using all_false_clause. Qed.

    Lemma hard_payer budget k c :
      get k budget = Some c -> weight_of c = Hard -> satisfies a c = false -> top <= funds budget.
    Proof.
      intros G%(over_member (fun _ => price top a)) W S. unfold price at 1 in G.
      now rewrite S, W in G.
    Qed.

    Lemma draw_sound false_ sources : forall owed budget budget',
      draw false_ sources owed budget = Ok budget' -> funds budget < top ->
      funds budget' <= funds budget /\ (all_false a false_ -> funds budget' + owed <= funds budget).
    Proof.
      induction sources as [|[k n] sources IH]; simpl; intros owed budget budget' H small; passed H.
      - apply N.eqb_eq in Heqb. lia.
      - apply false_payer_spec in Heqr as [G F]. split; [easy|]. intros S%F.
        eapply hard_payer in S; eauto. lia.
      - apply false_payer_spec in Heqr as [G F]. apply N.leb_le in Heqb. rename value into c.
        set (lighter := Clause _ _) in H.
        assert (P : funds (put k lighter budget) + (if satisfies a c then 0 else n) = funds budget).
        { pose proof (over_put k lighter (fun _ => price top a) budget) as P. rewrite G in P.
          cbn [or_zero] in P. unfold funds. unfold price at 2 4 in P. rewrite Heqw in P.
          change (satisfies a lighter) with (satisfies a c) in P.
          destruct (satisfies a c); simpl in P; lia. }
        apply IH in H as [? drawn]; [|lia]. split; [lia|].
        intros all. rewrite (F all) in P. apply drawn in all. lia.
    Qed.

    Lemma pay_for_sound false_ values c sources budget budget' :
      pay_for false_ values c sources budget = Ok budget' -> all_false a false_ ->
      funds budget < top -> funds budget' + price top (override values a) c <= funds budget.
    Proof.
      unfold pay_for, price. set (kept := only _ _). intros H F small.
      destruct (satisfies (override values a) c) eqn:S.
      { passed H; [|apply draw_sound in H]; intuition lia. }
      assert (K : forall l, In l kept -> mem values l = false /\ holds a l = false).
      { intros l [I M%negb_true_iff]%in_only. pose proof (override_holds values a l M) as O.
        rewrite (falsified _ _ _ S I) in O. destruct (mem values l), (holds a l); intuition. }
      assert (all : all_false a (union false_ kept)) by (apply all_false_union; firstorder).
      passed H; [|apply draw_sound in H; tauto].
      apply existsb_exists in Heqb as (l & [M T]%K & [|E%all]%orb_true_iff); [congruence|].
      now rewrite holds_neg, T in E.
    Qed.

    Lemma pay_all_sound false_ values cs : all_false a false_ -> forall payments budget,
      pay_all false_ values cs payments budget = Ok tt -> funds budget < top ->
      sum (price top (override values a)) cs <= funds budget.
    Proof.
      intros F. induction cs as [|c cs IH]; simpl; intros payments budget H small; [lia|]. passed H.
      apply pay_for_sound in Heqr; auto. apply IH in H; lia.
    Qed.

    Definition is_in (limit : N) (c : case) : Prop :=
      all_false a (false_in c) /\ funds (payers c) <= limit.

    Lemma answers_sound limit ls c :
      is_in limit c -> is_in limit (fst (answers ls c)) \/ is_in limit (snd (answers ls c)).
    Proof.
      intros [F L]. destruct (satisfies a (Clause Hard ls)) eqn:S; [left | right]; split; simpl.
      - apply all_false_union; [easy|]. destruct ls as [|l [|]]; try easy. intros x [<- | []].
        unfold satisfies in S. simpl in S. rewrite orb_false_r in S. now rewrite holds_neg, S.
      - pose proof (over_put (next_payer c) (Clause Hard ls) (fun _ => price top a) (payers c))
          as P.
        unfold price at 4 in P. rewrite S in P. unfold funds in *. lia.
      - apply all_false_union; [easy|]. intros l. apply (falsified _ _ _ S).
      - easy.
    Qed.

    Lemma argue_sound limit pivots shared children nodes : limit < top -> forall open,
      argue pivots shared children nodes open = Ok tt -> Exists (is_in limit) open ->
      exists k ch values, get k children = Some ch
        /\ (forall l, In l values -> mem pivots (Plus (var l)) = true)
        /\ sum (price top (override (set_of values) a)) (clauses_after shared ch) <= limit.
    Proof.
      intros small. induction nodes as [|[ls | k | k values payments] nodes IH];
        intros [|c others] H E; try easy; cbn [argue] in H; apply Exists_cons in E.
      - pose proof (answers_sound limit ls c). destruct (answers ls c). apply (IH _ H).
        rewrite !Exists_cons. tauto.
      - passed H. destruct E as [[F L] | E]; [|eauto]. apply false_payer_spec in Heqr as [G S].
        apply hard_payer in G; auto; [lia|]. unfold is_hard in Heqb. now destruct (weight_of value).
      - passed H. destruct E as [[F L] | E]; [|eauto]. rewrite forallb_forall in Heqb.
        destruct value0. apply pay_all_sound in Heqr0; auto; [|lia].
        exists k, value, values. intuition lia.
    Qed.
  End Soundness.

  Lemma rewrite_sound pivots removed shared children nodes g gs :
    rewrite pivots removed shared children nodes g = Ok gs -> beaten top g ->
    Exists (beaten top) gs.
  Proof.
    unfold rewrite. intros H [a B]. cbv zeta in H. set (kept := delete_all removed g) in *.
    apply (beats_delete_all _ _ _ _ removed), (beats_delete_all _ _ _ _ shared) in B.
    fold kept in B. set (limit := 0 + _ + _) in B. set (before := append _ _) in H.
    pose proof (over_numbered (price top a) before) as funded. passed H.
    rename Heqb into private, Heqr into argued. destruct value. rewrite forallb_forall in private.
    assert (small : limit < top) by (destruct B; lia).
    destruct (argue_sound a _ _ _ _ _ small _ argued)
      as (k & ch & values & G & on_pivots & cheaper).
    { left. split; [apply all_false_empty|]. unfold before in funded.
      now rewrite append_app, sum_app in funded. }
    apply Exists_exists. eexists. split.
    { rewrite reverse_rev, <- in_rev. apply in_rev_map. exists ch. split; [easy|].
      apply get_numbered in G as (? & ? & -> & _). apply in_elt. }
    exists (override (set_of values) a).
    apply beats_add_all, beats_pay, (beats_delete_all _ _ _ _ shared), beats_unused with (a := a).
    - intros v. unfold override.
      assert (P : forall l, mem (set_of values) l = true -> In (var l) pivots).
      { now intros l (x & [= ->] & I)%mem_set_of%on_pivots%mem_set_of%in_rev_map. }
      destruct (mem _ (Plus v)) eqn:M; [|clear M; destruct (mem _ (Minus v)) eqn:M; auto];
        right; apply private, (P _ M).
    - eapply beats_less; [exact B|]. unfold clauses_after in cheaper. cbn [sum] in cheaper.
      rewrite append_app, sum_app in cheaper.
      change (price _ _ (Clause _ [])) with (payment ch) in cheaper. lia.
  Qed.
End Rewrite.
