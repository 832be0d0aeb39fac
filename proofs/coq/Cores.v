(** The [core] step: pay for one of some soft units, and count how many more are false.

    The proof text says what each counter means, and which clauses link the counters. So any
    shape of totalizer will do, and only those links need an argument. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

(** At least [least] of the inputs after position [start], up to position [stop], are true. *)
Record range := Range { start : N; stop : N; least : N }.

(** Inputs have positions from 1. *)
Inductive operand := Input (position : positive) | Counter (variable : positive).

Record counting := Counting {
  meanings : list (positive * range);
  links : list (positive * list operand); (* the operands together imply the counter *)
  levels : list positive (* counters that imply 2, 3, ... true inputs *) }.

(** * Counting true inputs *)

Definition count (a : assignment) : list literal -> N := sum (fun l => if holds a l then 1 else 0).
Definition count_to a (inputs : list literal) (k : N) : N := count a (firstn (N.to_nat k) inputs).
Definition reached a inputs (r : range) : Prop :=
  count_to a inputs (start r) + least r <= count_to a inputs (stop r).

Lemma count_to_all a inputs k : count_to a inputs k <= count a inputs.
Proof.
  unfold count_to, count. rewrite <- (firstn_skipn (N.to_nat k) inputs) at 2. rewrite sum_app. lia.
Qed.

Lemma count_to_grows a inputs k k' : k <= k' -> count_to a inputs k <= count_to a inputs k'.
Proof.
  intros L. unfold count_to at 2. rewrite <- (count_to_all a _ k). unfold count_to.
  rewrite firstn_firstn, Nat.min_l; lia.
Qed.

Lemma input_reached a inputs k l : get k (fst (numbered inputs)) = Some l -> holds a l = true ->
  reached a inputs (Range (Pos.pred_N k) (Npos k) 1).
Proof.
  intros (before & after & -> & K)%get_numbered T. unfold reached, count_to. cbn [start stop least].
  replace (N.to_nat (Pos.pred_N k)) with (length before + 0)%nat by (rewrite N.pos_pred_spec; lia).
  replace (N.to_nat (Npos k)) with (length before + 1)%nat by lia.
  unfold count. rewrite !firstn_app_2, !sum_app. simpl. rewrite T. lia.
Qed.

Section Cores.
  Context (top : N).

  (** * Taking weight from the soft units. The inputs are their negations. *)

  Definition spend (w : N) (state : goal * list literal) (n : positive) :=
    let (g, inputs) := state in
    let* c := named g n in
    match c with
    | Clause (Soft own) [l] =>
        require w <=? own or "its weight is above that of a soft unit" in
        Ok (set_weight n (Soft (own - w)) g, neg l :: inputs)
    | _ => Failed Refused "a clause is not a soft unit"
    end.

  Lemma spend_sound a w softs state state' : each (spend w) softs state = Ok state' ->
    beats_by top a (fst state) (w * count a (snd state)) ->
    beats_by top a (fst state') (w * count a (snd state')).
  Proof.
    apply (each_keeps (fun s => beats_by top a (fst s) (w * count a (snd s)))). clear.
    unfold spend. intros [g inputs] n s H B. passed H. apply N.leb_le in Heqb.
    apply (beats_set_weight _ _ _ _ _ _ _ (Soft (_ - w)) B (named_spec _ _ _ Heqr)).
    unfold price, satisfies, count. simpl. rewrite holds_neg.
    destruct (holds a _); cbn [negb orb]; lia.
  Qed.

  (** * The counters' clauses *)

  Section Counters.
    Context (inputs : table literal) (counters : table range).

    Definition counter (v : positive) : result range :=
      or_fail Refused "a counter has no meaning" (get v counters).

    Definition resolve (o : operand) : result (literal * range) :=
      match o with
      | Input k =>
          let* l := or_fail Refused "it has no such input" (get k inputs) in
          require (if get (var l) counters then false else true) or "a counter is an input" in
          Ok (l, Range (Pos.pred_N k) (Npos k) 1)
      | Counter v => let* r := counter v in Ok (Plus v, r)
      end.

    (** The negated operands, if their ranges lie side by side in [r] and add up to it. *)
    Fixpoint premises (operands : list operand) (r : range) : result (list literal) :=
      match operands with
      | [] =>
          require (least r =? 0) && (start r <=? stop r) or "a counter does not follow" in Ok []
      | o :: rest =>
          let* (l, own) := resolve o in
          require start r <=? start own or "a counter's operands overlap" in
          let* ls := premises rest (Range (stop own) (stop r) (least r - least own)) in
          Ok (neg l :: ls)
      end.

    Definition add_link (g : goal) (link : positive * list operand) : result goal :=
      let* r := counter (fst link) in
      let* ls := premises (snd link) r in
      Ok (add top g (Clause Hard (Plus (fst link) :: ls))).

    Definition add_level (w : N) (state : goal * N) (v : positive) : result (goal * N) :=
      let (g, level) := state in
      let* r := counter v in
      require level <? least r or "a counter is below its level" in
      Ok (add top g (Clause (Soft w) [Minus v]), level + 1).
  End Counters.

  Section Meaning.
    Context (a : assignment) (inputs : list literal) (counters : table range).
    Let positions := fst (numbered inputs).

    (** Each counter takes the value of its meaning. *)
    Definition counted : assignment := fun v =>
      match get v counters with
      | Some r => count_to a inputs (start r) + least r <=? count_to a inputs (stop r)
      | None => a v
      end.

    Lemma counter_spec v r : counter counters v = Ok r -> counted v = true <-> reached a inputs r.
    Proof. intros G%or_fail_ok. unfold counted. rewrite G. apply N.leb_le. Qed.

    Lemma resolve_sound o l r :
      resolve positions counters o = Ok (l, r) -> holds counted l = true -> reached a inputs r.
    Proof.
      unfold resolve. intros H T. passed H; [|now apply (counter_spec _ _ Heqr0)].
      eapply input_reached; eauto. destruct (get (var l) counters) eqn:G; [easy|].
      destruct l; simpl in *; unfold counted in T; now rewrite G in T.
    Qed.

    Lemma premises_sound operands : forall r ls, premises positions counters operands r = Ok ls ->
      existsb (holds counted) ls = false -> reached a inputs r.
    Proof.
      induction operands as [|o operands IH]; simpl; intros r ls H F; passed H.
      - apply andb_true_iff in Heqb as [?%N.eqb_eq ?%N.leb_le%(count_to_grows a inputs)].
        unfold reached. lia.
      - simpl in F. rewrite holds_neg in F. apply orb_false_iff in F as [T%negb_false_iff F].
        apply (resolve_sound _ _ _ Heqr0) in T. apply (IH _ _ Heqr1) in F.
        apply N.leb_le, (count_to_grows a inputs) in Heqb. unfold reached in *. simpl in F. lia.
    Qed.

    Lemma links_sound k all g g' : each (add_link positions counters) all g = Ok g' ->
      beats_by top counted g k -> beats_by top counted g' k.
    Proof.
      apply (each_keeps (fun g => beats_by top counted g k)). clear.
      unfold add_link. intros g link g' H B. passed H. apply beats_add_true; [easy|].
      unfold satisfies. simpl. destruct (existsb _ _) eqn:F; [apply orb_true_r|].
      rewrite orb_false_r. eapply counter_spec, premises_sound; eauto.
    Qed.

    (** The weight of each true input past [level] is still spare. *)
    Lemma levels_sound w all state state' : each (add_level counters w) all state = Ok state' ->
      beats_by top counted (fst state) (w * (count a inputs - snd state)) ->
      beats_by top counted (fst state') (w * (count a inputs - snd state')).
    Proof.
      apply (each_keeps (fun s => beats_by top counted (fst s) (w * (count a inputs - snd s)))).
      clear. unfold add_level. intros [g level] v s H B. passed H. apply N.ltb_lt in Heqb.
      apply beats_add. eapply beats_less; [exact B|]. unfold price, satisfies. simpl.
      destruct (counted v) eqn:T; simpl; [|nia]. apply (counter_spec _ _ Heqr) in T.
      pose proof (count_to_all a inputs (stop value)). unfold reached in T. nia.
    Qed.
  End Meaning.

  (** * The step *)

  Definition core (n : positive) (softs : list positive) (w : N) (c : counting) (g : goal) :=
    let* forcing := named g n in
    require is_hard forcing or "its clause is not hard" in
    let* (spent, backwards) := each (spend w) softs (g, []) in
    let inputs := reverse backwards in
    require forallb (mem (set_of inputs)) (literals forcing)
      or "its clause can hold while all the soft units do" in
    require forallb (fun m => unused (store_of spent) (fst m)) (meanings c)
      or "a counter is not a fresh variable" in
    let counters := fold_left (fun t m => put (fst m) (snd m) t) (meanings c) empty in
    let* linked := each (add_link (fst (numbered inputs)) counters) (links c) (pay w spent) in
    let* (g', _) := each (add_level counters w) (levels c) (linked, 1) in
    Ok g'.

  Lemma core_sound n softs w c g g' : core n softs w c g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    unfold core. intros H [a B]. passed H.
    rename Heqr0 into spending, Heqb0 into forces, Heqb1 into fresh, Heqr1 into linking,
      Heqr2 into levelling, l into backwards.
    rewrite forallb_forall in forces, fresh.
    set (counters := @fold_left (table range) _ _ _ _) in *.
    set (inputs := reverse backwards) in *.
    apply (spend_sound a) in spending; [|simpl; now rewrite N.mul_0_r]. simpl in spending.
    replace (count a backwards) with (count a inputs) in spending
      by (unfold inputs; rewrite reverse_rev; apply sum_rev).
    assert (one : 1 <= count a inputs).
    { eapply beats_hard, existsb_exists in B as (l & I%forces%mem_set_of & T);
        eauto using named_spec.
      eapply N.le_trans, sum_member, I. simpl. now rewrite T. }
    exists (counted a inputs counters).
    apply (levels_sound a inputs) in levelling; [eapply beats_less;
      [exact levelling | apply N.le_0_l]|].
    eapply links_sound; [exact linking|]. apply beats_pay, beats_unused with (a := a).
    - intros v. unfold counted, counters. apply fold_keeps; [|rewrite get_empty; auto].
      intros t m I%fresh kept. rewrite get_put. destruct Pos.eq_dec; subst; auto.
    - eapply beats_less; [exact spending | cbn [snd]; nia].
  Qed.
End Cores.
