def calls(solver):
    solver.add_soft_lit(1, 1)
    solver.add_soft_lit(-1, 1)
    solver.solve()
    solver.solve()
