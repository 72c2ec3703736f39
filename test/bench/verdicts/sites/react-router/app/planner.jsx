export const Component = () => <h1 id="lost-in-deployment">Route planner</h1>;
