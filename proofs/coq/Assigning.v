(** The steps that make literals true: [split], [autarky] and [assign]. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

Section Assigning.
  Context (top : N).

  (** * Simplifying *)

  Definition simplify (true_ : set) (g : goal) (n : positive) : goal :=
    match clause_at g n with
    | None => g
    | Some c =>
        let open l := negb (mem true_ (neg l)) in
        if existsb (mem true_) (literals c) then delete n g
        else if existsb open (literals c)
        then with_store g (narrow n (weight_of c) open (store_of g))
        else pay (amount top (weight_of c)) (delete n g)
    end.

  (** Each clause is visited once, however many of the literals it has. *)
  Definition make_true (ls : list literal) (g : goal) : goal :=
    let s := store_of g in
    let touched := fst (take_onto [] (around (rev_append (rev_map neg ls) ls) s) s) in
    fold_left (simplify (set_of ls)) (rev_map fst touched) g.

  Lemma make_true_sound a ls g :
    (forall l, In l ls -> holds a l = true) -> beats top a g -> beats top a (make_true ls g).
  Proof.
    intros T. unfold make_true. apply fold_keeps. intros g' n _ B. unfold simplify.
    destruct (clause_at g' n) as [c|] eqn:G; [|easy].
    assert (O : forall l, holds a l = true -> negb (mem (set_of ls) (neg l)) = true).
    { intros l E. apply negb_true_iff, not_mem_set_of. intros I%T. now rewrite holds_neg, E in I. }
    destruct (existsb (mem _) _); [|destruct (existsb _ _) eqn:open].
    - eapply beats_less; [eapply beats_delete; eauto | lia].
    - eapply beats_narrow; eauto. apply price_le; [easy|].
      intros (l & I & E)%existsb_exists. eapply satisfied, E. apply in_only. auto.
    - apply beats_pay. eapply beats_less; [eapply beats_delete; eauto|].
      unfold price. destruct (satisfies a c) eqn:S; [|lia].
      apply existsb_exists in S as (l & I & E%O).
      apply not_true_iff_false in open. contradict open. apply existsb_exists. eauto.
  Qed.

  (** * Split *)

  Definition split_on (l : literal) (g : goal) : list goal :=
    [make_true [l] g; make_true [neg l] g].

  Lemma split_sound l g : beaten top g -> Exists (beaten top) (split_on l g).
  Proof.
    intros [a B]. destruct (holds a l) eqn:E; [left | right; left]; exists a;
      apply make_true_sound; auto; intros x [<- | []]; now rewrite ?holds_neg, E.
  Qed.

  (** * Autarky *)

  (** To change an assignment can harm only the clauses around the literals that become false. *)
  Lemma beats_override a g changed watched : (forall l, In l changed -> In (neg l) watched) ->
    let near := taken (around watched (store_of g)) (store_of g) in
    let a' := override (set_of changed) a in
    sum (price top a') near <= sum (price top a) near -> beats top a g -> beats top a' g.
  Proof.
    intros W near a' cheaper B%(beats_delete_all _ _ _ _ (around watched (store_of g))).
    apply (beats_delete_all _ _ _ _ (around watched (store_of g))).
    apply beats_other with (a := a); [|eapply beats_less; eauto].
    intros n c G. apply override_keeps. intros l I. apply not_mem_set_of. intros C%W.
    rewrite neg_neg in C. exact (none_left_around _ _ _ _ _ G C I).
  Qed.

  Definition autarky (ls : list literal) (g : goal) : result goal :=
    let true_ := set_of ls in
    let safe c := existsb (mem true_) (literals c) || consistent true_ (literals c) in
    require consistent true_ ls or "its literals contradict" in
    require forallb safe (taken (around (rev_map neg ls) (store_of g)) (store_of g))
      or "it touches a clause and does not satisfy it" in
    Ok (make_true ls g).

  Lemma autarky_sound ls g g' : autarky ls g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    unfold autarky. intros H [a B]. passed H. rename Heqb into agree, Heqb0 into safe.
    assert (T : forall l, In l ls -> holds (override (set_of ls) a) l = true).
    { intros l I. apply override_holds; [eapply consistent_spec | left; apply mem_set_of]; eauto. }
    eexists. apply make_true_sound; [exact T|].
    apply beats_override with (watched := rev_map neg ls); auto.
    - intros l I. apply in_rev_map. eauto.
    - rewrite forallb_forall in safe. apply sum_le. intros c [S | S]%safe%orb_true_iff;
        apply price_le; auto.
      + apply existsb_exists in S as (l & I & M%mem_set_of). eauto using satisfied.
      + apply override_keeps. eauto using consistent_spec.
  Qed.

  (** * Assign *)

  (** For each literal, the weight of the clauses from which [pick] picks it. *)
  Definition tally (pick : clause -> list literal) (cs : list clause) : table N :=
    let count c t l := put (key l) (get_or 0 (key l) t + amount top (weight_of c)) t in
    fold_left (fun t c => fold_left (count c) (pick c) t) cs empty.

  Definition share (pick : clause -> list literal) (l : literal) (c : clause) : N :=
    sum (fun x => if same l x then amount top (weight_of c) else 0) (pick c).

  Lemma tally_spec pick l cs : get_or 0 (key l) (tally pick cs) = sum (share pick l) cs.
  Proof.
    unfold tally. induction cs as [|c cs IH] using rev_ind; [apply get_or_empty|].
    rewrite fold_left_app, sum_app, <- IH. simpl. unfold share.
    induction (pick c) as [|x xs IHxs] using rev_ind; [simpl; lia|].
    rewrite fold_left_app, sum_app. simpl. rewrite get_or_put.
    destruct (same_spec l x) as [->|], Pos.eq_dec as [?%key_injective|]; try congruence; lia.
  Qed.

  Definition unit_of (c : clause) : list literal := match literals c with [l] => [l] | _ => [] end.

  (** The literals whose loss may falsify the clause. [saviour l] is made true when [l] is lost. *)
  Definition at_risk (saviour : literal -> literal) (c : clause) : list literal :=
    let present := set_of (literals c) in
    only (fun l => negb (mem present (saviour l))) (literals c).

  Lemma unit_share a l c : holds a l = false -> share unit_of l c <= price top a c.
  Proof.
    unfold share, unit_of, price, satisfies. intros F.
    destruct (literals c) as [|x [|]]; simpl; try lia.
    destruct (same_spec l x) as [<-|]; rewrite ?F; simpl; lia.
  Qed.

  Definition loss (risk : literal -> N) (l w : literal) : N :=
    risk (neg l) + if same w l then 0 else risk (neg w).

  (** What it does to one clause, to make the false literal [l] and its witness [w] true. *)
  Lemma flip_clause saviour a l w c :
    holds a l = false -> saviour (neg l) = w -> saviour (neg w) = w -> w <> neg l ->
    price top (override (set_of [l; w]) a) c + share unit_of l c
    <= price top a c + loss (fun x => share (at_risk saviour) x c) l w.
  Proof.
    intros F Sl Sw apart. set (a' := override _ a).
    assert (T : forall x, In x [l; w] -> holds a' x = true).
    { intros x I. apply override_holds; [apply not_mem_set_of | left; now apply mem_set_of].
      destruct I as [<- | [<- | []]], l, w; simpl in *; intuition congruence. }
    unfold price at 1. destruct (satisfies a' c) eqn:S'; [pose proof (unit_share a l c F); lia|].
    assert (absent : forall x, In x [l; w] -> ~ In x (literals c)).
    { intros x I%T C. now rewrite (falsified a' c x) in I. }
    replace (share unit_of l c) with 0.
    2: { specialize (absent l). unfold share, unit_of. destruct (literals c) as [|x [|]]; auto.
         simpl in *. destruct (same_spec l x); intuition congruence. }
    unfold price. destruct (satisfies a c) eqn:S; [|lia].
    apply existsb_exists in S as (x & I & X).
    assert (lost : In (neg x) [l; w]).
    { apply mem_set_of, not_false_iff_true. intros M.
      apply (override_holds _ a) in M; auto. fold a' in M.
      now rewrite (falsified a' c x) in M. }
    assert (R : saviour x = w -> amount top (weight_of c) <= share (at_risk saviour) x c).
    { intros E. eapply N.le_trans, sum_member with (x := x).
      - simpl. now destruct (same_spec x x).
      - apply in_only. split; [easy|]. apply negb_true_iff, not_mem_set_of, absent. simpl. auto. }
    unfold loss. rewrite <- (neg_neg x) in R.
    destruct lost as [E | [E | []]]; rewrite <- E in R; destruct (same_spec w l) as [->|];
      intuition lia.
  Qed.

  (** Each entry is a literal and its witness. A literal without one is its own. *)
  Definition assign (entries : list (literal * literal)) (g : goal) : result goal :=
    let ls := rev_map fst entries in
    let true_ := set_of ls in
    let saviours := fold_left (fun t e => put (key (neg (fst e))) (snd e) t) entries empty in
    let saviour l := get_or (neg l) (key l) saviours in
    let watched := fold_left (fun r e => fst e :: neg (fst e) :: neg (snd e) :: r) entries [] in
    let near := taken (around watched (store_of g)) (store_of g) in
    let gains := tally unit_of near in
    let risks := tally (at_risk saviour) near in
    let apart '(l, w) :=
      negb (mem true_ (neg l)) && negb (mem true_ (neg w))
      && same (saviour (neg l)) w && same (saviour (neg w)) w in
    let outweighs '(l, w) :=
      N.min (need g) (loss (fun x => get_or 0 (key x) risks) l w) <=? get_or 0 (key l) gains in
    require forallb apart entries or "its literals and witnesses are not of distinct variables" in
    require forallb outweighs entries or "a literal's units weigh less than what it may falsify" in
    Ok (make_true ls g).

  Lemma flip_sound saviour watched a l w g :
    let near := taken (around watched (store_of g)) (store_of g) in
    holds a l = false -> saviour (neg l) = w -> saviour (neg w) = w -> w <> neg l ->
    In (neg l) watched -> In (neg w) watched ->
    N.min (need g) (loss (fun x => get_or 0 (key x) (tally (at_risk saviour) near)) l w)
      <= get_or 0 (key l) (tally unit_of near) ->
    beats top a g -> beats top (override (set_of [l; w]) a) g.
  Proof.
    intros near F Sl Sw apart Wl Ww outweighs B.
    apply beats_override with (watched := watched); auto; [now intros x [<- | [<- | []]]|].
    fold near. unfold loss in outweighs. rewrite !tally_spec in outweighs.
    pose proof (sum_le _ _ near (fun c _ => flip_clause saviour a l w c F Sl Sw apart)) as flipped.
    pose proof (sum_le _ _ near (fun c _ => unit_share a l c F)) as gained.
    apply (beats_delete_all _ _ _ _ (around watched (store_of g))) in B as [B _].
    fold near in B. simpl in B. unfold loss in flipped. rewrite !sum_plus in flipped.
    assert (sum (fun _ => 0) near = 0) by (clear; induction near; auto).
    destruct (same w l); [|change (fun c => share ?p ?x c) with (share p x) in flipped]; lia.
  Qed.

  Lemma assign_sound entries g g' : assign entries g = Ok g' -> beaten top g -> beaten top g'.
  Proof.
    unfold assign. intros H [a B]. passed H. rename Heqb into apart, Heqb0 into outweighs.
    rewrite forallb_forall in apart, outweighs.
    set (watched := fold_left _ entries []) in outweighs.
    assert (W : forall l w, In (l, w) entries -> In (neg l) watched /\ In (neg w) watched).
    { unfold watched. clear. intros l w. induction entries as [|e es IH] using rev_ind; [easy|].
      rewrite fold_left_app, in_app_iff. simpl. intuition (subst; auto). }
    (* Make the literals true one by one. None of the changes undoes an earlier one. *)
    assert (E : forall done, incl done entries ->
                exists a', beats top a' g /\ forall e, In e done -> holds a' (fst e) = true).
    { induction done as [|[l w] done IH]; [now exists a|].
      intros [I sub]%incl_cons_inv. destruct (IH sub) as (a' & B' & T).
      destruct (holds a' l) eqn:F; [exists a'; split; [|intros e [<-|]]; auto|].
      pose proof (apart _ I) as A. simpl in A.
      rewrite !andb_true_iff, !negb_true_iff, !not_mem_set_of in A. destruct A as [[[Nl Nw] Sl] Sw].
      apply (reflect_iff _ _ (same_spec _ _)) in Sl, Sw.
      assert (L : forall e, In e entries -> In (fst e) (rev_map fst entries))
        by (intros; apply in_rev_map; eauto).
      exists (override (set_of [l; w]) a'). split.
      - specialize (outweighs _ I). apply N.leb_le in outweighs.
        eapply flip_sound with (7 := outweighs); auto; try apply (W l w I).
        intros ->. rewrite neg_neg in Nw. apply Nw, (L _ I).
      - intros e D. apply override_holds.
        + assert (In (fst e) (rev_map fst entries)) by (destruct D as [<-|]; auto).
          apply not_mem_set_of. intros [-> | [-> | []]]; now rewrite neg_neg in *.
        + destruct D as [<-|]; [left; apply mem_set_of; simpl|]; auto. }
    destruct (E entries (incl_refl _)) as (a' & B' & T). exists a'.
    apply make_true_sound; auto. intros l (e & <- & I)%in_rev_map. auto.
  Qed.
End Assigning.
