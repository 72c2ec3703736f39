<template><p>Fermé le lundi.</p></template>
