<template><h1 id="lost-in-deployment">Wochenplan</h1></template>
