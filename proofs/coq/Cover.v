(** The [cover] step: take out clauses of set-cover shape, and pay the size of a smallest cover.

    The elements are clauses, and a cover is a list of literals that meets each of them. A dynamic
    programme runs along the elements. Its state says which of those to come are covered, as the
    bits of a number, with how many literals that took. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Goal.

Definition element := list literal.
Definition state : Type := N * N.

(** * Keeping the best of equal states *)

Definition offer (s : table N * list state) (x : state) : table N * list state :=
  let k := N.succ_pos (fst x) in
  if match get k (fst s) with Some size => size <=? snd x | None => false end
  then s else (put k (snd x) (fst s), x :: snd s).

Definition sift (states : list state) : list state := snd (fold_left offer states (empty, [])).

Definition has (states : list state) (covered size : N) : Prop :=
  exists own, In (covered, own) states /\ own <= size.

Lemma sift_has states covered size : has states covered size -> has (sift states) covered size.
Proof.
  unfold sift. set (run := fun l => fold_left offer l (empty, [])). fold (run states).
  assert (known :
    forall l c n, get (N.succ_pos c) (fst (run l)) = Some n -> In (c, n) (snd (run l))).
  { intros l c n. apply fold_keeps; [|simpl; now rewrite get_empty].
    intros s [c' n'] _ IH. unfold offer.
    destruct (match get _ _ with Some _ => _ | _ => _ end); auto.
    simpl. rewrite get_put. destruct Pos.eq_dec as [E|]; auto.
    apply (f_equal Pos.pred_N) in E. rewrite !N.pos_pred_succ in E. left. congruence. }
  intros (own & (before & after & ->)%in_split & L). unfold run. rewrite fold_left_app.
  cbn [fold_left]. apply fold_keeps.
  - intros s x _ (n & I & ?). exists n. unfold offer.
    destruct (match get _ _ with Some _ => _ | _ => _ end); simpl; auto.
  - fold (run before). unfold offer. simpl.
    destruct (get _ _) as [n|] eqn:G; [destruct (N.leb_spec n own)|];
      [exists n; split; [now apply (known before) | lia] | exists own; simpl; auto ..].
Qed.

(** One pass keeps each improvement and turns the list round, so a second keeps only the best. *)
Definition prune (states : list state) : list state := sift (sift states).

(** * Which elements a literal covers *)

Definition bit (b : bool) (higher : N) : N := if b then N.succ_double higher else N.double higher.

Fixpoint mask (l : literal) (elements : list element) : N :=
  match elements with [] => 0 | e :: rest => bit (existsb (same l) e) (mask l rest) end.

Lemma existsb_same l e : existsb (same l) e = true <-> In l e.
Proof.
  rewrite existsb_exists. split.
  - intros (x & I & S). now destruct (same_spec l x) as [->|].
  - exists l. now destruct (same_spec l l).
Qed.

(** Going backwards, each literal keeps its mask as of the depth at which it was last seen. *)
Record masks := Masks { depth : N; seen : table (N * N); choices : list (list state) }.

Definition current (m : masks) (l : literal) : N :=
  let (at_depth, bits) := get_or (0, 0) (key l) (seen m) in N.shiftl bits (depth m - at_depth).

Definition prepend (m : masks) (e : element) : masks :=
  let own l := bit true (current m l) in
  Masks (depth m + 1)
    (fold_left (fun t l => put (key l) (depth m + 1, own l) t) e (seen m))
    (prune (rev_map (fun l => (own l, 1)) e) :: choices m).

Definition masks_of (elements : list element) : masks :=
  fold_left prepend (reverse elements) (Masks 0 empty []).

Lemma masks_of_cons e rest : masks_of (e :: rest) = prepend (masks_of rest) e.
Proof. unfold masks_of. rewrite !reverse_rev. simpl. now rewrite fold_left_app. Qed.

Lemma get_after_puts {A} (f : literal -> A) default l e : forall t,
  get_or default (key l) (fold_left (fun t l => put (key l) (f l) t) e t)
  = if existsb (same l) e then f l else get_or default (key l) t.
Proof.
  induction e as [|x e IH]; simpl; intros; [easy|]. rewrite IH, get_or_put.
  destruct (same_spec l x), Pos.eq_dec as [?%key_injective|], (existsb _ e); simpl; congruence.
Qed.

Lemma current_mask l elements : current (masks_of elements) l = mask l elements
  /\ fst (get_or (0, 0) (key l) (seen (masks_of elements))) <= depth (masks_of elements).
Proof.
  induction elements as [|e rest [IH L]]; [unfold current; simpl; now rewrite get_or_empty|].
  rewrite masks_of_cons. cbn [mask]. rewrite <- IH. unfold current at 1. cbn [prepend seen depth].
  rewrite (get_after_puts (fun l => (_, bit true (current _ l)))). destruct (existsb _ e).
  - now rewrite N.sub_diag, N.shiftl_0_r.
  - unfold current. destruct (get_or _ _ _) as [d bits]. cbn [fst bit] in *.
    rewrite <- N.shiftl_succ_r. split; [f_equal|]; lia.
Qed.

(** * The dynamic programme *)

(** Some literal must cover the first element that is still uncovered. *)
Definition moves (options : list state) (next : list state) (s : state) : list state :=
  let (covered, size) := s in
  if N.odd covered then (N.div2 covered, size) :: next
  else rev_append (rev_map (fun o => (N.div2 (N.lor covered (fst o)), size + snd o)) options) next.

Definition most_states : N := 4000000.

Definition advance (most : N) (states options : list state) : result (list state) :=
  let next := prune (fold_left (moves options) states []) in
  if total (fun _ => 1) next <=? most then Ok next
  else Failed PastLimit "it is past the limit of states at one element".

Example past_the_limit : exists why, advance 1 [(0, 0)] [(1, 1); (3, 1)] = Failed PastLimit why.
Proof. eexists. reflexivity. Qed.

Lemma in_moves options states s x :
  In s states -> In x (moves options [] s) -> In x (fold_left (moves options) states []).
Proof.
  assert (E : forall next s, moves options next s = moves options [] s ++ next).
  { intros next [c n]. simpl. destruct (N.odd c); now rewrite ?rev_append_rev, ?app_nil_r. }
  induction states using rev_ind; [easy|]. rewrite fold_left_app. cbn [fold_left].
  rewrite (E (fold_left _ _ _)), !in_app_iff. simpl. intuition (subst; auto).
Qed.

(** [cover] meets each of the elements whose bit is not set. *)
Fixpoint completes (cover : list literal) (covered : N) (elements : list element) : Prop :=
  match elements with
  | [] => True
  | e :: rest =>
      (N.odd covered = true \/ exists l, In l e /\ In l cover)
      /\ completes cover (N.div2 covered) rest
  end.

Lemma completes_without l before after elements : forall covered,
  completes (before ++ l :: after) covered elements ->
  completes (before ++ after) (N.lor covered (mask l elements)) elements.
Proof.
  induction elements as [|e rest IH]; cbn [completes mask]; [easy|]. intros covered [here later].
  rewrite <- N.bit0_odd, N.lor_spec, !N.bit0_odd, N.div2_spec, N.shiftr_lor, <- !N.div2_spec.
  assert (B : forall b n, N.odd (bit b n) = b /\ N.div2 (bit b n) = n) by now intros [] [].
  rewrite (proj1 (B _ _)), (proj2 (B _ _)), orb_true_iff, existsb_same. split; [|auto].
  destruct here as [|(x & I & [-> |]%in_elt_inv)]; eauto.
Qed.

Lemma programme_sound limit elements : forall states final covered size cover,
  each (advance most_states) (choices (masks_of elements)) states = Ok final ->
  has states covered size -> completes cover covered elements ->
  size + N.of_nat (length cover) <= limit -> exists s, In s final /\ snd s <= limit.
Proof.
  induction elements as [|e rest IH];
    intros states final covered size cover H (own & I & L) C small.
  - inversion H; subst. exists (covered, own). simpl. intuition lia.
  - rewrite masks_of_cons in H. cbn [prepend choices each] in H. set (options := prune _) in H.
    unfold advance at 1 in H. cbv zeta in H. destruct (_ <=? most_states); [|easy].
    assert (reach : forall c n, has (moves options [] (covered, own)) c n ->
                    has (prune (fold_left (moves options) states [])) c n).
    { intros c n (m & M & ?). apply sift_has, sift_has. exists m. eauto using in_moves. }
    cbn [moves] in reach. destruct (N.odd covered) eqn:odd.
    + eapply IH with (size := size); [exact H | | apply C | easy].
      apply reach. exists own. simpl. auto.
    + pose proof C as [[| (l & E & (before & after & ->)%in_split)] _]; [congruence|].
      apply completes_without in C. rewrite app_length in small. cbn [length] in small.
      eapply IH with (size := size + 1); [exact H | | apply C | rewrite app_length; lia].
      assert (O : has options (mask l (e :: rest)) 1).
      { apply sift_has, sift_has. exists 1. split; [|easy]. apply in_rev_map. exists l. cbn [mask].
        now rewrite (proj1 (current_mask l rest)), (proj2 (existsb_same l e) E). }
      destruct O as (n & O & ?). apply reach. exists (own + n). split; [|lia].
      rewrite rev_append_rev, app_nil_r, <- in_rev. apply in_rev_map. eexists. split; [|exact O].
      easy.
Qed.

(** * The step *)

Definition weighs (c : clause) : bool := match weight_of c with Soft 0 => false | _ => true end.

(** The literals that cost at least 1 when they are true, each by a unit clause of its own. *)
Definition costly (units : list clause) : list literal :=
  fold_left
    (fun ls c => match literals c with [l] => if weighs c then neg l :: ls else ls | _ => ls end)
    units [].

Definition cover (order units : list positive) (g : goal) : result goal :=
  let elements := taken order (store_of g) in
  let others := delete_all order g in
  let sets := set_of (costly (taken units (store_of others))) in
  let shaped c := weighs c && nonempty (literals c) && forallb (mem sets) (literals c) in
  require forallb shaped elements or "its clauses do not have set-cover shape" in
  let options := choices (masks_of (reverse (rev_map literals elements))) in
  let* final := each (advance most_states) options [(0, 0)] in
  Ok (pay (fold_left (fun n s => N.min n (snd s)) final (need g)) (delete_all units others)).

Section Cover.
  Context (top : N) (a : assignment).

  Lemma weighs_price c : 1 <= top -> weighs c = true -> satisfies a c = false -> 1 <= price top a c.
  Proof. unfold weighs, price. intros ? W ->. destruct (weight_of c) as [|[|]]; simpl; lia. Qed.

  Lemma true_sets_cost units :
    1 <= top -> N.of_nat (length (filter (holds a) (costly units))) <= sum (price top a) units.
  Proof.
    intros T. unfold costly. induction units as [|c units IH] using rev_ind; [easy|].
    rewrite fold_left_app, sum_app. cbn [fold_left sum]. pose proof (weighs_price c T) as W.
    unfold satisfies in W. destruct (literals c) as [|l [|]], (weighs c); try lia.
    cbn [filter existsb] in *. rewrite holds_neg.
    destruct (holds a l); cbn [negb length]; intuition lia.
  Qed.

  (** The true literals, with one literal of each false element, are a cover. *)
  Lemma cover_of sets elements : 1 <= top ->
    (forall c, In c elements ->
       weighs c && nonempty (literals c) && forallb (mem (set_of sets)) (literals c) = true) ->
    exists extra, N.of_nat (length extra) <= sum (price top a) elements
      /\ forall all, incl extra all -> incl (filter (holds a) sets) all ->
                     completes all 0 (map literals elements).
  Proof.
    intros T. induction elements as [|c elements IH]; intros shaped; [now exists []|].
    destruct IH as (extra & L & C); [auto using in_cons|].
    specialize (shaped c (in_eq _ _)). rewrite !andb_true_iff, forallb_forall in shaped.
    destruct shaped as [[W full] named]. cbn [sum map completes]. destruct (satisfies a c) eqn:S.
    - exists extra. split; [lia|]. intros all E F. split; [right | now apply C].
      apply existsb_exists in S as (l & I & H). exists l. split; [easy|].
      apply F, filter_In. split; [apply mem_set_of|]; auto.
    - pose proof (weighs_price c T W S). destruct (literals c) as [|l ls]; [easy|].
      exists (l :: extra). split; [cbn [length]; lia|]. intros all [I E]%incl_cons_inv F.
      split; [right; exists l; simpl | apply C]; auto.
  Qed.
End Cover.

Lemma cover_sound top order units g g' :
  cover order units g = Ok g' -> beaten top g -> beaten top g'.
Proof.
  unfold cover. intros H [a B]. passed H. rename value into final, Heqb into shaped, Heqr into run.
  assert (T : 1 <= top) by (destruct B; lia).
  apply (beats_delete_all _ _ _ _ order), (beats_delete_all _ _ _ _ units) in B.
  exists a. apply beats_pay. eapply beats_less; [exact B|].
  rewrite forallb_forall in shaped. apply (cover_of top a) in shaped as (extra & L & C); [|easy].
  rewrite reverse_rev, rev_map_rev, rev_involutive in run.
  pose proof (true_sets_cost top a (taken units (store_of (delete_all order g))) T) as U.
  eapply programme_sound with (size := 0) in run as (s & (before & after & ->)%in_split & small).
  - rewrite !N.add_0_l, fold_left_app. cbn [fold_left].
    apply fold_keeps; [intros; lia|]. rewrite N.le_min_r. exact small.
  - exists 0. split; [now left | easy].
  - apply C; [apply incl_appl | apply incl_appr]; apply incl_refl.
  - rewrite app_length. lia.
Qed.
