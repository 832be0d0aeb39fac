(** The standard library's maps from positive numbers, and sums over them. *)

From Coq Require Import FMapPositive.
From MaxSAT Require Export Lists.

Notation table := PositiveMap.t.
Notation empty := (PositiveMap.empty _).
Notation get := PositiveMap.find.
Notation put := PositiveMap.add.
Notation drop := PositiveMap.remove.

Section Maps.
  Context {A : Type}.
  Implicit Types (t : table A) (f g : positive -> A -> N).

  Lemma get_empty k : get k (empty : table A) = None.
  Proof. apply PositiveMap.gempty. Qed.

  Lemma get_put k k' x t : get k (put k' x t) = if Pos.eq_dec k k' then Some x else get k t.
  Proof. destruct Pos.eq_dec; subst; auto using PositiveMap.gss, PositiveMap.gso. Qed.

  Lemma get_drop k k' t : get k (drop k' t) = if Pos.eq_dec k k' then None else get k t.
  Proof. destruct Pos.eq_dec; subst; auto using PositiveMap.grs, PositiveMap.gro. Qed.

  Definition get_or (default : A) k t : A := match get k t with Some x => x | None => default end.

  Lemma get_or_empty default k : get_or default k empty = default.
  Proof. unfold get_or. now rewrite get_empty. Qed.

  Lemma get_or_put default k k' x t :
    get_or default k (put k' x t) = if Pos.eq_dec k k' then x else get_or default k t.
  Proof. unfold get_or. rewrite get_put. now destruct Pos.eq_dec. Qed.

  Definition or_zero (f : A -> N) (o : option A) : N := match o with Some x => f x | None => 0 end.

  (** The sum of [f key value] over the table. *)
  Fixpoint over f t : N :=
    match t with
    | PositiveMap.Leaf _ => 0
    | PositiveMap.Node even here odd =>
        over (fun k => f k~0%positive) even + or_zero (f 1%positive) here
        + over (fun k => f k~1%positive) odd
    end.

  Lemma over_put k x : forall f t, over f (put k x t) + or_zero (f k) (get k t) = over f t + f k x.
  Proof.
    induction k as [k IH | k IH |]; intros f [|even here odd]; simpl; try lia.
    - specialize (IH (fun k => f k~1%positive) empty). rewrite get_empty in IH. exact IH.
    - specialize (IH (fun k => f k~1%positive) odd). simpl in IH. lia.
    - specialize (IH (fun k => f k~0%positive) empty). rewrite get_empty in IH.
      unfold PositiveMap.empty in IH. simpl in IH. lia.
    - specialize (IH (fun k => f k~0%positive) even). simpl in IH. lia.
  Qed.

  Lemma over_drop k : forall f t, over f (drop k t) + or_zero (f k) (get k t) = over f t.
  Proof.
    induction k as [k IH | k IH |]; intros f [|even here odd]; try reflexivity; simpl.
    - rewrite <- (IH _ odd). destruct even, here, (drop k odd); simpl; lia.
    - rewrite <- (IH _ even). destruct odd, here, (drop k even); simpl; lia.
    - destruct even, odd; simpl; lia.
  Qed.

  Lemma over_member f t k x : get k t = Some x -> f k x <= over f t.
  Proof. intros H. rewrite <- (over_drop k f t), H. simpl. lia. Qed.

  Lemma over_le t : forall f g,
    (forall k x, get k t = Some x -> f k x <= g k x) -> over f t <= over g t.
  Proof.
    induction t as [|even IHeven here odd IHodd]; intros f g H; simpl; [lia|].
    repeat apply N.add_le_mono; [apply IHeven | destruct here; simpl | apply IHodd]; auto. lia.
  Qed.

  (** The items of a list under their positions, from 1, and the next position. *)
  Definition numbered (l : list A) : table A * positive :=
    fold_left (fun s x => (put (snd s) x (fst s), Pos.succ (snd s))) l (empty, 1%positive).

  Lemma numbered_snoc l x : numbered (l ++ [x]) =
    (put (snd (numbered l)) x (fst (numbered l)), Pos.succ (snd (numbered l))).
  Proof. unfold numbered. now rewrite fold_left_app. Qed.

  Lemma numbered_next l : Pos.to_nat (snd (numbered l)) = S (length l).
  Proof. induction l using rev_ind; rewrite ?numbered_snoc, ?app_length; simpl; lia. Qed.

  Lemma get_numbered l k x : get k (fst (numbered l)) = Some x ->
    exists before after, l = before ++ x :: after /\ Pos.to_nat k = S (length before).
  Proof.
    induction l as [|y l IH] using rev_ind; [simpl; now rewrite get_empty|].
    rewrite numbered_snoc. simpl. rewrite get_put. destruct Pos.eq_dec as [->|_].
    - intros [= ->]. exists l, []. auto using numbered_next.
    - intros (before & after & -> & E)%IH. exists before, (after ++ [y]). now rewrite <- app_assoc.
  Qed.

  Lemma over_numbered (f : A -> N) l : over (fun _ => f) (fst (numbered l)) <= sum f l.
  Proof.
    induction l as [|x l IH] using rev_ind; [easy|]. rewrite numbered_snoc, sum_app. simpl.
    pose proof (over_put (snd (numbered l)) x (fun _ => f) (fst (numbered l))) as P.
    cbv beta in P. lia.
  Qed.
End Maps.
