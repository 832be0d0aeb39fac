def calls(solver):
    solver.add_soft_lit(1, 1)
    solver.add_soft_lit(2, 1)
    solver.add_hard([-3])
    solver.add_hard([2, 1])
    solver.solve()
    solver.add_soft_lit(3, 1)
    solver.add_hard([4])
    solver.solve()
